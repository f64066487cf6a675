#!/usr/bin/env bash
# scripts/build-sql.sh EXTENSION [FILE...]
# Prints an extension's script, made from the files, or from src/sql/EXTENSION/*.sql in name order.
# It ends with the check of src/sql/bindings.sql.
#
# In those files:
#   - a line INCLUDE(path) stands for that file of src/sql/, and splits its own file in two;
#   - a file that contains @T@ is repeated for each grid, with @T@ its name and @FINEST@ its finest
#     level;
#   - a paragraph that contains @SHAPE@ is repeated for geometry and geography;
#   - C(symbol) and INTERNAL(symbol) declare an immutable, parallel-safe function of this library or
#     of the server, and PLANNER(symbol) a stable one that reads statistics or the catalog;
#   - lines that start with "--: " become the COMMENT on the function, procedure, aggregate or type
#     that follows them.
set -euo pipefail
cd "$(dirname "$0")/.."
extension=$1
files=("${@:2}")
[[ $# -gt 1 ]] || files=("src/sql/$extension"/*.sql)

grids=$(grep '^#define GRID_FOR_EACH' src/core/cell/grids.h | grep -o ' [a-z_]*, extra)' | tr -d ' ,' |
  sed 's/extra)//')

# for_each_grid TEXT
for_each_grid() {
  local grid finest
  [[ $1 == *@T@* ]] || { printf '%s\n\n' "$1" && return; }
  for grid in $grids; do
    finest=$(sed -n 's/.*int kFinest = \([0-9]*\);/\1/p' "src/core/cell/$grid.h")
    sed "s/@T@/$grid/g; s/@FINEST@/$finest/g" <<<"$1" && echo
  done
}

read_files() {
  local file line text
  for file in "$@"; do
    text=
    while IFS= read -r line; do
      if [[ $line =~ ^INCLUDE\((.*)\)$ ]]; then
        for_each_grid "$text"
        text=
        read_files "src/sql/${BASH_REMATCH[1]}"
      else
        text+=$line$'\n'
      fi
    done <"$file"
    for_each_grid "$text"
  done
}

for_each_shape() {
  awk -v RS= -v ORS='\n\n' '
    !/@SHAPE@/ { print; next }
    { other = $0; gsub(/@SHAPE@/, "geometry"); gsub(/@SHAPE@/, "geography", other); print; print other }'
}

declare_entry_points() {
  local pure='IMMUTABLE PARALLEL SAFE'
  sed -E "s/\bC\(([a-z0-9_]+)\)/LANGUAGE c $pure AS 'MODULE_PATHNAME', '\1'/
          s/\bPLANNER\(([a-z0-9_]+)\)/LANGUAGE c STABLE PARALLEL SAFE AS 'MODULE_PATHNAME', '\1'/
          s/\bINTERNAL\(([a-z0-9_]+)\)/LANGUAGE internal $pure AS '\1'/"
}

# A COMMENT names its object as the CREATE does, up to the bracket that closes the arguments, and
# without their defaults.
add_comments() {
  awk -v quote="'" '
    function object(text,    i, c, depth, name, skipping) {
      sub(/^CREATE (OR REPLACE )?/, "", text)
      if (text ~ /^(TYPE|DOMAIN) /) { split(text, words, /[ ;]+/); return words[1] " " words[2] }
      for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        if (c == "(") depth++
        if (c == ")" && --depth == 0) return name c
        if (depth == 1 && c == ",") skipping = 0
        if (substr(text, i, 9) == " DEFAULT ") skipping = 1
        if (!skipping) name = name c
      }
    }
    /^--: / { comment = comment (comment == "" ? "" : " ") substr($0, 5); next }
    { print }
    comment != "" { statement = statement (statement == "" ? "" : " ") $0 }
    gsub(/\$\$/, "&") % 2 == 1 { in_body = !in_body }
    /BEGIN ATOMIC/ { in_atomic = 1 }
    /^END;/ { in_atomic = 0 }
    comment != "" && !in_body && !in_atomic && /;$/ {
      gsub(/ +/, " ", statement)
      gsub(quote, quote quote, comment)
      print "COMMENT ON " object(statement) " IS " quote comment quote ";"
      comment = statement = ""
    }'
}

printf '\\echo Use "CREATE EXTENSION %s CASCADE" to load this file. \\quit\n\n' "$extension"
read_files "${files[@]}" | for_each_shape | declare_entry_points | add_comments
sed "s/@EXTENSION@/$extension/" src/sql/bindings.sql
