#include "raster2grid/archive_table.h"

#include "core/base/bytes.h"
#include "raster2grid/console.h"

namespace grid::raster2grid {
namespace {

constexpr size_t kLongestName = 63;
constexpr const char* kFringeComment =
    "The partly covered cells of an image archive. Only raster2grid --append needs them.";

// As T_archive reads its target: with a dot or in quotes, a well-formed name is SQL, and any other
// is taken as it stands. A mistake would end a transaction, so this comes before it.
std::vector<std::string> split_name(Database& db, const std::string& given) {
  if (given.empty() || (given[0] != '"' && given.find('.') == std::string::npos)) return {given};
  try {
    const Rows rows = db.run(
        "SELECT pg_catalog.unnest(pg_catalog.parse_ident($1::pg_catalog.text, true))", {given});
    if (rows.size() == 1) return {rows.at(0)};
    if (rows.size() == 2) return {rows.at(0), rows.at(1)};
  } catch (const Error& error) {
    if (error.fault() != Fault::kBadArgument) throw;
  }
  return {given};
}

void append_row(std::string& rows, Id root, const std::string& value) {
  append<int16_t>(rows, 2, ByteOrder::kBig);
  append<int32_t>(rows, sizeof root, ByteOrder::kBig);
  append(rows, root, ByteOrder::kBig);
  append<int32_t>(rows, value.size(), ByteOrder::kBig);
  rows += value;
}

}  // namespace

ArchiveTable::ArchiveTable(Database& db, const Options& options)
    : db_(db), grid_(options.settings.grid.value_or("qtm")) {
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

std::string ArchiveTable::comment_on(const std::string& name) {
  return db_.run("SELECT obj_description($1::regclass, 'pg_class')", {name}).at(0);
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
  tile_type_ = schemas.at(1) + "." + db_.identifier(grid_ + "_tile");
}

void ArchiveTable::create() {
  find_types();
  db_.run("CREATE TABLE " + name_ + " (root " + cell_type_ + " PRIMARY KEY, tile " + tile_type_ +
          " NOT NULL)");
}

void ArchiveTable::open() {
  db_.run("LOCK TABLE " + name_ + " IN SHARE ROW EXCLUSIVE MODE");
  const Rows types = db_.run(
      "SELECT typname::text FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid "
      "WHERE attrelid = $1::regclass AND attname IN ('root', 'tile') ORDER BY attname",
      {name_});
  if (types.size() != 2 || types.at(1) != types.at(0) + "_tile") {
    throw Error(Fault::kBadArgument, name_ + " is not an image archive",
                "An archive has the columns root and tile.");
  }
  grid_ = types.at(0);
  find_types();
  const std::string comment = comment_on(name_);
  manifest_ = read_manifest(comment);
  has_other_comment_ = !manifest_ && !comment.empty();

  std::string query = "SELECT root FROM " + name_;
  if (manifest_ && !manifest_->fringe.empty()) {
    if (exists(manifest_->fringe) && comment_on(qualified(manifest_->fringe)) == kFringeComment) {
      fringe_table_ = manifest_->fringe;
      fringe_name_ = qualified(fringe_table_);
      query += " UNION ALL SELECT root FROM " + fringe_name_;
    } else {
      warn("table " + qualified(manifest_->fringe) +
               " is gone, so there may be seams beside earlier scenes",
           "To have none, load all the scenes again.");
    }
  }
  const Rows roots = db_.run(query);
  for (int row = 0; row < roots.size(); ++row) {
    roots_.insert(ByteReader(roots.at(row), "root", ByteOrder::kBig).read<Id>());
  }
}

std::string ArchiveTable::sample_tile() {
  return is_new_ ? "" : db_.run("SELECT (SELECT tile FROM " + name_ + " LIMIT 1)").at(0);
}

// The parameter is a list of ids.
std::string ArchiveTable::roots_among(const std::string& parameter) const {
  return " WHERE root OPERATOR(" + grid_schema_ + ".=) ANY (" + parameter +
         "::bigint[]::" + cell_type_ + "[])";
}

StoredEntry ArchiveTable::get(Id root) {
  const std::string fringe = fringe_name_.empty()
                                 ? "NULL"
                                 : "(SELECT cells FROM " + fringe_name_ + roots_among("$1") + ")";
  const Rows row = db_.run("SELECT (SELECT tile FROM " + name_ + roots_among("$1") + "), " + fringe,
                           {"{" + std::to_string(root) + "}"});
  return {root, row.at(0, 0), row.at(0, 1)};
}

// A table of fringes outlives an archive that is dropped. Its name is then free again.
void ArchiveTable::create_fringe_table() {
  for (int attempt = 1; fringe_table_.empty(); ++attempt) {
    const std::string suffix = "_fringe" + (attempt == 1 ? "" : std::to_string(attempt));
    size_t length = std::min(table_.size(), kLongestName - suffix.size());
    while ((table_[length] & 0xC0) == 0x80) --length;  // keep UTF-8 characters whole
    const std::string table = table_.substr(0, length) + suffix;
    if (exists(table)) {
      const Rows comments = db_.run(
          "SELECT description FROM pg_description WHERE classoid = 'pg_class'::regclass "
          "AND description LIKE '{%\"fringe\"%' AND objoid IN (SELECT oid FROM pg_class "
          "WHERE relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = $1::regclass))",
          {name_});
      bool is_free =
          comment_on(qualified(table)) == kFringeComment &&
          db_.run(
                 "SELECT FROM pg_class WHERE oid = $1::regclass AND pg_has_role(relowner, 'USAGE')",
                 {qualified(table)})
                  .size() > 0;
      for (int row = 0; row < comments.size(); ++row) {
        const std::optional<Manifest> other = read_manifest(comments.at(row));
        is_free = is_free && !(other && other->fringe == table);
      }
      if (!is_free) continue;
      db_.run("DROP TABLE " + qualified(table));
    }
    fringe_table_ = table;
  }
  fringe_name_ = qualified(fringe_table_);
  db_.run("CREATE TABLE " + fringe_name_ + " (root " + cell_type_ +
          " PRIMARY KEY, cells bytea NOT NULL)");
  db_.run("ALTER TABLE " + fringe_name_ + " ALTER cells SET STORAGE EXTERNAL");
  db_.run("COMMENT ON TABLE " + fringe_name_ + " IS " + db_.literal(kFringeComment));
}

void ArchiveTable::put(const StoredEntry& entry) {
  constexpr size_t kBatchBytes = size_t{1} << 20;
  constexpr size_t kBatchRoots = size_t{1} << 15;  // bytes of their ids
  if (roots_.count(entry.root) > 0)
    replaced_ += (replaced_.empty() ? "" : ",") + std::to_string(entry.root);
  if (!entry.tile.empty()) append_row(tile_rows_, entry.root, entry.tile);
  if (!entry.fringe.empty()) append_row(fringe_rows_, entry.root, entry.fringe);
  if (tile_rows_.size() + fringe_rows_.size() >= kBatchBytes || replaced_.size() >= kBatchRoots)
    flush();
}

void ArchiveTable::flush() {
  for (const std::string& table : {name_, fringe_name_}) {
    if (table.empty() || replaced_.empty()) continue;
    db_.run("DELETE FROM " + table + roots_among("$1"), {"{" + replaced_ + "}"});
  }
  if (!tile_rows_.empty()) db_.copy(name_ + " (root, tile)", tile_rows_);
  if (!fringe_rows_.empty()) {
    if (fringe_name_.empty()) create_fringe_table();
    db_.copy(fringe_name_, fringe_rows_);
  }
  replaced_.clear();
  tile_rows_.clear();
  fringe_rows_.clear();
}

void ArchiveTable::commit(Manifest manifest) {
  flush();
  manifest.fringe = fringe_table_;
  const std::string comment = write_manifest(manifest);
  // Only the owner may change a comment.
  if (!has_other_comment_ && !(manifest_ && write_manifest(*manifest_) == comment)) {
    db_.run("COMMENT ON TABLE " + name_ + " IS " + db_.literal(comment));
  }
  db_.run("ANALYZE " + name_ + " (root)");
  db_.commit();
}

}  // namespace grid::raster2grid
