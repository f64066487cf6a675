// The table of an archive, and those of its fringes and overviews, in one transaction.
//
//   ArchiveTable table(db, options);
//   table.put({root, time, tile, fringe});
//   table.commit(manifest, false);
#pragma once

#include <map>
#include <unordered_set>

#include "core/raster/fringe.h"
#include "raster2grid/database.h"
#include "raster2grid/manifest.h"

namespace grid::raster2grid {

// In their stored forms. Either may be "".
struct StoredEntry {
  Id root;
  Time time;  // 0 in an archive without times
  std::string tile;
  std::string fringe;
};

class ArchiveTable {
 public:
  // Creates the table, or locks it for --append.
  ArchiveTable(Database& db, const Options& options);

  // As SQL writes it.
  const std::string& name() const { return name_; }
  const std::string& fringe_name() const { return fringe_name_; }
  const std::string& grid() const { return grid_; }

  // What the table had before.
  bool is_new() const { return is_new_; }
  const std::optional<Manifest>& manifest() const { return manifest_; }
  const std::unordered_set<Id>& roots() const { return roots_; }
  bool has_time() const { return has_time_; }
  bool had(Time time) const { return !has_time_ || times_.count(time) > 0; }
  // Any one of its tiles, or "".
  std::string sample_tile();
  // For one that has not been put.
  StoredEntry get(Id root, Time time);

  // A comment that a user has written is left alone, and then no fringes can be found again.
  Keeping keeping() const;
  // Refuses to go on if data has been added to this share of a cell whose history is lost.
  void check_overlap(double share, Method method, bool rounds_means) const;

  // Replaces what the root had.
  void put(const StoredEntry& entry);
  void commit(Manifest manifest, bool rounds_means);

 private:
  void find_types();
  void create();
  void open();
  std::string free_name(const char* ending, const char* comment, std::string Manifest::*claim);
  void create_fringe_table();
  void keep_overviews(Manifest& manifest);
  bool exists(const std::string& table);
  std::string qualified(const std::string& table);
  std::string key_columns() const { return has_time_ ? "root, time" : "root"; }
  std::string where_roots_at(Time time) const;
  void create_table(const std::string& name, const std::string& column);
  void append_row(std::string& rows, const StoredEntry& entry, const std::string& value) const;
  bool may_have(Id root, Time time) const { return roots_.count(root) > 0 && had(time); }
  void flush();

  Database& db_;
  std::string schema_;
  std::string table_;
  std::string name_;
  std::string fringe_table_;
  std::string fringe_name_;
  std::string grid_;
  std::string grid_schema_;  // these are as SQL writes them
  std::string cell_type_;
  std::string tile_type_;
  std::string raster_schema_;
  bool wants_overviews_;
  bool appends_;
  bool has_time_;
  bool is_new_ = true;
  bool has_other_comment_ = false;
  std::optional<Manifest> manifest_;
  History history_ = History::kExact;
  std::unordered_set<Id> roots_;
  std::unordered_set<Time> times_;

  std::unordered_set<Id> changed_roots_;
  std::unordered_set<Time> changed_times_;

  // Not yet sent.
  std::map<Time, std::string> replaced_roots_;
  size_t replaced_count_ = 0;
  std::string tile_rows_;
  std::string fringe_rows_;
};

}  // namespace grid::raster2grid
