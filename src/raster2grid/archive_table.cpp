#include "raster2grid/archive_table.h"

#include "core/base/bytes.h"
#include "raster2grid/catalog.h"
#include "raster2grid/console.h"

namespace grid::raster2grid {
namespace {

constexpr size_t kLongestName = 63;
constexpr const char* kFringeComment =
    "The partly covered cells of an image archive. Only raster2grid --append needs them.";

}  // namespace

ArchiveTable::ArchiveTable(Database& db, const Options& options)
    : db_(db),
      grid_(options.settings.grid.value_or("qtm")),
      wants_overviews_(options.overviews),
      appends_(options.append),
      has_time_(options.time) {
  const std::vector<std::string> parts = split_name(db, options.table);
  table_ = parts.back();
  if (table_.empty() || table_.size() > kLongestName) {
    throw Error(Fault::kBadArgument, "invalid table name " + quote(options.table),
                "Give a name of 1 to 63 bytes.");
  }
  db.run("BEGIN ISOLATION LEVEL READ COMMITTED");
  const std::string found =
      options.append
          ? db.run(
                  "SELECT (pg_catalog.pg_identify_object_as_address(1259::pg_catalog.oid, "
                  "pg_catalog.to_regclass($1::pg_catalog.text)::pg_catalog.oid, "
                  "0)).object_names[1]",
                  {db.identifier(table_)})
                .at(0)
          : "";
  schema_ = parts.size() == 2 ? parts[0]
            : !found.empty()  ? found
                              : db.run("SELECT pg_catalog.current_schema()").at(0);
  if (schema_.empty()) {
    throw Error(Fault::kBadArgument, "no schema has been selected to create in",
                "Name one, as in maps." + table_ + ".");
  }
  // From here on, no object of a user's can be taken for a built-in one.
  db.run("SET LOCAL search_path = pg_catalog, pg_temp");
  db.run("SET LOCAL idle_in_transaction_session_timeout = 0");
  db.run("SET LOCAL client_min_messages = warning");
  name_ = qualified(table_);
  is_new_ = !exists(table_);
  if (!is_new_ && !options.append) {
    throw Error(Fault::kBadArgument, "relation " + name_ + " already exists",
                "Add to it with --append, drop it, or choose another name.");
  }
  is_new_ ? create() : open();
}

std::string ArchiveTable::qualified(const std::string& table) {
  return db_.run("SELECT quote_ident($1) || '.' || quote_ident($2)", {schema_, table}).at(0);
}

bool ArchiveTable::exists(const std::string& table) {
  return db_.run("SELECT WHERE to_regclass($1) IS NOT NULL", {qualified(table)}).size() > 0;
}

void ArchiveTable::find_types() {
  const Rows schemas = db_.run(
      "SELECT extnamespace::regnamespace::text FROM pg_extension "
      "WHERE extname IN ('grid', 'grid_raster') ORDER BY extname");
  if (schemas.size() != 2) {
    throw Error(
        Fault::kBadArgument,
        "database " + in_quotes(db_.run("SELECT current_database()").at(0)) +
            " does not have the extension grid_raster",
        "Have a superuser run CREATE EXTENSION grid_raster CASCADE, or name another with -d.");
  }
  grid_schema_ = schemas.at(0);
  cell_type_ = grid_schema_ + "." + db_.identifier(grid_);
  raster_schema_ = schemas.at(1);
  tile_type_ = raster_schema_ + "." + db_.identifier(grid_ + "_tile");
}

void ArchiveTable::create_table(const std::string& name, const std::string& column) {
  db_.run("CREATE TABLE " + name + " (root " + cell_type_ +
          (has_time_ ? ", time timestamptz, " : ", ") + column + " NOT NULL, PRIMARY KEY (" +
          key_columns() + "))");
}

void ArchiveTable::create() {
  find_types();
  create_table(name_, "tile " + tile_type_);
}

void ArchiveTable::open() {
  db_.run("LOCK TABLE " + name_ + " IN SHARE ROW EXCLUSIVE MODE");
  grid_ = grid_of(db_, name_);
  find_types();
  const std::string comment = comment_on(db_, name_);
  manifest_ = read_manifest(comment);
  has_other_comment_ = !manifest_ && !comment.empty();

  const bool asks_time = has_time_;
  has_time_ = manifest_ ? manifest_->has_time : has_time_key(db_, name_);
  if (asks_time && !has_time_) {
    throw Error(Fault::kBadArgument, name_ + " was made without --time",
                "Load all the steps into a new table, with --time.");
  }

  history_ = manifest_ ? manifest_->history : History::kNone;
  std::string rows = "SELECT " + key_columns() + " FROM " + name_;
  if (manifest_ && !manifest_->fringe.empty()) {
    if (exists(manifest_->fringe) &&
        comment_on(db_, qualified(manifest_->fringe)) == kFringeComment) {
      fringe_table_ = manifest_->fringe;
      fringe_name_ = qualified(fringe_table_);
      rows += " UNION ALL SELECT " + key_columns() + " FROM " + fringe_name_;
    } else {
      history_ = History::kNone;
      warn("table " + qualified(manifest_->fringe) +
               " is gone, so there may be seams beside earlier scenes",
           "To have none, load all the scenes again.");
    }
  }
  const auto read_distinct = [&](const std::string& column, auto& out) {
    const Rows found = db_.run("SELECT DISTINCT " + column + " FROM (" + rows + ") keys");
    for (int row = 0; row < found.size(); ++row) out.insert(integer_of(found.at(row)));
  };
  read_distinct("root", roots_);
  if (has_time_) read_distinct("time", times_);
  if (roots_.empty() && !has_other_comment_) history_ = History::kExact;
}

Keeping ArchiveTable::keeping() const {
  if (has_other_comment_) return Keeping::kNothing;
  return appends_ && history_ == History::kExact ? Keeping::kPartsAndRemainders : Keeping::kParts;
}

void ArchiveTable::check_overlap(double share, Method method, bool rounds_means) const {
  // Scenes that meet may overlap by this much through rounding. With no fringe at all, a cell on a
  // seam cannot be told from one that is covered twice.
  constexpr double kSliver = 1e-3;
  if (!weighs_by_area(method) || share < (history_ == History::kNone ? 1 - kSliver : kSliver))
    return;
  if (history_ < History::kRounded) {
    throw Error(
        Fault::kBadArgument,
        "the files overlap data that " + name_ + " has, and it lacks what merging them needs",
        "Load all the scenes again, into a new table. This one still takes new ground.",
        std::string("It has no record of how much data is behind each value, because ") +
            (history_ == History::kEdges ? "release 0.2.0 made it."
                                         : "it has no table of fringes from its first load."));
  }
  if (history_ == History::kRounded && rounds_means) {
    warn("the files overlap means in " + name_ +
             " that were rounded, so some results may be off by 1",
         "To have exact ones, give --append from the first load on.");
  }
}

std::string ArchiveTable::sample_tile() {
  return is_new_ ? "" : db_.run("SELECT (SELECT tile FROM " + name_ + " LIMIT 1)").at(0);
}

// The parameter is a list of roots. It is a filter and not a join, which Citus would refuse.
std::string ArchiveTable::where_roots_at(Time time) const {
  return " WHERE root OPERATOR(" + grid_schema_ + ".=) ANY ($1::bigint[]::" + cell_type_ + "[])" +
         (has_time_ ? " AND time = " + db_.literal(show_time(time)) : "");
}

StoredEntry ArchiveTable::get(Id root, Time time) {
  if (!may_have(root, time)) return {root, time, "", ""};
  const std::string where = where_roots_at(time);
  const auto select = [&where](const std::string& column, const std::string& table) {
    return table.empty() ? "NULL" : "(SELECT " + column + " FROM " + table + where + ")";
  };
  const Rows row = db_.run("SELECT " + select("tile", name_) + ", " + select("cells", fringe_name_),
                           {"{" + std::to_string(root) + "}"});
  return {root, time, row.at(0, 0), row.at(0, 1)};
}

// A table of fringes or overviews outlives an archive that is dropped. Its name is then free again.
std::string ArchiveTable::free_name(const char* ending, const char* comment,
                                    std::string Manifest::*claim) {
  for (int attempt = 1;; ++attempt) {
    const std::string suffix = ending + (attempt == 1 ? "" : std::to_string(attempt));
    size_t length = std::min(table_.size(), kLongestName - suffix.size());
    while ((table_[length] & 0xC0) == 0x80) --length;  // keep UTF-8 characters whole
    std::string table = table_.substr(0, length) + suffix;
    if (exists(table)) {
      const Rows comments = db_.run(
          "SELECT description FROM pg_description WHERE classoid = 'pg_class'::regclass "
          "AND description LIKE '{%\"method\"%' AND objoid IN (SELECT oid FROM pg_class "
          "WHERE relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = $1::regclass))",
          {name_});
      bool is_free =
          comment_on(db_, qualified(table)) == comment &&
          db_.run(
                 "SELECT FROM pg_class WHERE oid = $1::regclass AND pg_has_role(relowner, 'USAGE')",
                 {qualified(table)})
                  .size() > 0;
      for (int row = 0; row < comments.size(); ++row) {
        const std::optional<Manifest> other = read_manifest(comments.at(row));
        is_free = is_free && !(other && (*other).*claim == table);
      }
      if (!is_free) continue;
      db_.run("DROP TABLE " + qualified(table));
    }
    return table;
  }
}

void ArchiveTable::create_fringe_table() {
  fringe_table_ = free_name("_fringe", kFringeComment, &Manifest::fringe);
  fringe_name_ = qualified(fringe_table_);
  create_table(fringe_name_, "cells bytea");
  db_.run("ALTER TABLE " + fringe_name_ + " ALTER cells SET STORAGE EXTERNAL");
  db_.run("COMMENT ON TABLE " + fringe_name_ + " IS " + db_.literal(kFringeComment));
}

void ArchiveTable::append_row(std::string& rows, const StoredEntry& entry,
                              const std::string& value) const {
  if (value.empty()) return;
  const auto put_key = [&rows](auto key) {
    append<int32_t>(rows, sizeof key, ByteOrder::kBig);
    append(rows, key, ByteOrder::kBig);
  };
  append<int16_t>(rows, has_time_ ? 3 : 2, ByteOrder::kBig);
  put_key(entry.root);
  if (has_time_) put_key(entry.time);
  append<int32_t>(rows, value.size(), ByteOrder::kBig);
  rows += value;
}

void ArchiveTable::put(const StoredEntry& entry) {
  constexpr size_t kBatchBytes = size_t{1} << 20;
  constexpr size_t kBatchRoots = 1500;
  changed_roots_.insert(entry.root);
  changed_times_.insert(entry.time);
  if (may_have(entry.root, entry.time)) {
    std::string& roots = replaced_roots_[entry.time];
    roots += (roots.empty() ? "" : ",") + std::to_string(entry.root);
    ++replaced_count_;
  }
  append_row(tile_rows_, entry, entry.tile);
  append_row(fringe_rows_, entry, entry.fringe);
  if (tile_rows_.size() + fringe_rows_.size() >= kBatchBytes || replaced_count_ >= kBatchRoots)
    flush();
}

void ArchiveTable::flush() {
  for (const std::string& table : {name_, fringe_name_}) {
    if (table.empty()) continue;
    for (const auto& [time, roots] : replaced_roots_)
      db_.run("DELETE FROM " + table + where_roots_at(time), {"{" + roots + "}"});
  }
  if (!tile_rows_.empty()) db_.copy(name_ + " (" + key_columns() + ", tile)", tile_rows_);
  if (!fringe_rows_.empty()) {
    if (fringe_name_.empty()) create_fringe_table();
    db_.copy(fringe_name_, fringe_rows_);
  }
  replaced_roots_.clear();
  replaced_count_ = 0;
  tile_rows_.clear();
  fringe_rows_.clear();
}

void ArchiveTable::commit(Manifest manifest, bool rounds_means) {
  flush();
  keep_overviews(manifest);
  manifest.fringe = fringe_table_;
  manifest.has_time = has_time_;
  const bool drops_remainders = rounds_means && keeping() != Keeping::kPartsAndRemainders;
  manifest.history = drops_remainders ? std::min(history_, History::kRounded) : history_;
  const std::string comment = write_manifest(manifest);
  // Only the owner may change a comment.
  if (!has_other_comment_ && !(manifest_ && write_manifest(*manifest_) == comment)) {
    db_.run("COMMENT ON TABLE " + name_ + " IS " + db_.literal(comment));
  }
  db_.run("ANALYZE " + name_ + " (" + key_columns() + ")");
  db_.commit();
}

}  // namespace grid::raster2grid
