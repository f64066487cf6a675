// The tables of an archive, through SPI. Each object is used inside one SPI connection, whose end,
// or the transaction's, releases what it holds.
#pragma once

#include <functional>
#include <string>

#include "pg/base/call.h"

extern "C" {
#include "executor/spi.h"
#include "utils/tuplesort.h"
}

namespace grid::pg {

// The one raster column of a table or view.
class SourceTable {
 public:
  SourceTable(Oid relation, Oid raster_type);

  const std::string& name() const { return name_; }
  // Calls f for each raster that is not NULL, in a memory context that is emptied afterwards. Every
  // scan sees the same rows.
  void scan(const std::function<void(Datum)>& f) const;
  // After the last scan.
  void release();

 private:
  std::string name_;
  std::string query_;
  Snapshot snapshot_;
};

// A new table (root, tile). It is an error if the name is taken.
class TargetTable {
 public:
  TargetTable(std::string_view name, Oid cell_type, Oid tile_type);

  const std::string& name() const { return name_; }
  void insert(Id root, std::string_view tile);
  void analyze() const;

 private:
  std::string name_;
  SPIPlanPtr insert_;
  MemoryContext scratch_;
};

// Sorts strings of bytes in work_mem, and on disk beyond that.
class ByteSorter {
 public:
  ByteSorter();

  void add(std::string_view bytes);
  // Calls f for each in order, and ends the sort.
  void drain(const std::function<void(std::string_view)>& f);

 private:
  Tuplesortstate* sort_;
  MemoryContext scratch_;
};

}  // namespace grid::pg
