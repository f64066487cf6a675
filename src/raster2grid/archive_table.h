// The table of an archive, and that of its fringes, in one transaction.
//
//   ArchiveTable table(db, options);
//   table.put({root, tile, fringe});
//   table.commit(manifest);
#pragma once

#include <unordered_set>

#include "core/cell/id.h"
#include "raster2grid/database.h"
#include "raster2grid/manifest.h"

namespace grid::raster2grid {

// In their stored forms. Either may be "".
struct StoredEntry {
  Id root;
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
  // Any one of its tiles, or "".
  std::string sample_tile();
  // For one of roots() that has not been put.
  StoredEntry get(Id root);

  // A comment that a user has written is left alone, and then no fringes can be found again.
  bool keeps_fringes() const { return !has_other_comment_; }

  // Replaces what the root had.
  void put(const StoredEntry& entry);
  void commit(Manifest manifest);

 private:
  void find_types();
  void create();
  void open();
  void create_fringe_table();
  bool exists(const std::string& table);
  std::string comment_on(const std::string& name);
  std::string qualified(const std::string& table);
  std::string roots_among(const std::string& parameter) const;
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
  bool is_new_ = true;
  bool has_other_comment_ = false;
  std::optional<Manifest> manifest_;
  std::unordered_set<Id> roots_;

  // Not yet sent.
  std::string replaced_;
  std::string tile_rows_;
  std::string fringe_rows_;
};

}  // namespace grid::raster2grid
