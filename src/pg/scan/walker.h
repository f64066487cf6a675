// Reads the entries of a B-tree that match an area, by seeking from one run of ids to the next.
//
// It uses the index only through the server's own scan, which brings predicate locks and hot
// standby with it, and holds no lock while we work.
#pragma once

#include "pg/scan/plan.h"

extern "C" {
#include "access/genam.h"
#include "access/itup.h"
#include "access/relscan.h"
}

namespace grid::pg {

class Walker {
 public:
  // An entry may be looked up in the visibility map only while its page is pinned. A pin holds up
  // VACUUM, so other scans keep none.
  void begin(CustomScanState* node, Relation index, bool keeps_pin);
  void end();

  // Computes the comparisons' values. False if one is NULL, so that no row matches.
  bool compute_values(ExprContext* context);
  // Null for every entry.
  void set_area(AreaIndex* area) { area_ = area; }

  void open(IdRange range);
  void open_nulls();
  // Moves to the next entry, which is then the scan's own.
  bool next();

  IndexScanDesc scan() const { return scan_; }
  IndexTuple entry() const { return entry_; }
  Id cell() const { return cell_; }
  WalkHints hints() const { return hints_; }
  uint64_t seeks() const { return seeks_; }
  uint64_t passed_over() const { return passed_over_; }

 private:
  bool find_run(Id from);
  void seek();
  void restart();
  bool passes_comparisons() const;

  CustomScanState* node_ = nullptr;
  Relation index_ = nullptr;
  IndexScanDesc scan_ = nullptr;
  bool keeps_pin_ = false;
  ScanDirection direction_ = ForwardScanDirection;
  int column_ = 0;
  WalkHints hints_;
  // The earlier columns' keys, the cell's two bounds, then those of later columns, which are tested
  // here: given to the index, they would hide the entries that tell where we are.
  ScanKeyData* keys_ = nullptr;
  int key_count_ = 0;
  List* values_ = NIL;
  AreaIndex* area_ = nullptr;

  enum State { kBeforeSeek, kReading, kReadingNulls, kEnded };
  State state_ = kEnded;
  Id last_ = 0;   // of the range
  Id bound_ = 0;  // of the present seek
  Run run_{};
  int misses_ = 0;
  IndexTuple entry_ = nullptr;
  Id cell_ = 0;
  uint64_t seeks_ = 0;
  uint64_t passed_over_ = 0;
};

}  // namespace grid::pg
