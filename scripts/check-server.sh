#!/usr/bin/env bash
# Says what the server of $PG_CONFIG lacks for the given groups of scripts/packages.txt.
set -euo pipefail
pg_config=${PG_CONFIG:-pg_config}
bindir=$("$pg_config" --bindir)
pgxs=$("$pg_config" --pgxs)
lacks=()

needs_file() { [[ -e $1 ]] || lacks+=("$2: there is no $1"); }
needs_extension() { needs_file "$("$pg_config" --sharedir)/extension/$1.control" "$2"; }

major=$("$pg_config" --version | sed -E 's/^PostgreSQL ([0-9]+).*/\1/')
[[ $major -ge 15 ]] || lacks+=("version 15 or later")
needs_file "$pgxs" "its files for building extensions"
needs_file "$("$pg_config" --includedir-server)/postgres.h" "its headers"
for program in postgres initdb pg_ctl psql createdb; do needs_file "$bindir/$program" "a program"; done
needs_extension postgis "PostGIS, built with --with-pgconfig=$pg_config"
needs_extension postgis_raster "PostGIS's raster support, which needs GDAL"
if [[ $EUID -eq 0 ]] && id postgres &>/dev/null && ! runuser -u postgres -- test -x "$bindir"; then
  lacks+=("access for the user postgres, as whom root runs it, to $bindir")
fi

for group in "$@"; do
  if [[ $group == test ]]; then
    needs_file "${pgxs%/makefiles/*}/test/regress/pg_regress" "its test driver"
    for program in pg_dump pg_restore pg_basebackup pg_upgrade pgbench; do
      needs_file "$bindir/$program" "a program"
    done
    for name in amcheck dblink pageinspect postgres_fdw; do needs_extension "$name" "contrib/$name"; done
  fi
  [[ $group != bench ]] || needs_extension q3c "Q3C, a peer of the benchmarks"
  [[ $group != deb ]] || lacks+=("a Debian package of its own, on which ours could depend")
done

[[ ${#lacks[@]} -gt 0 ]] || exit 0
echo "$("$pg_config" --version) in $bindir is not Debian's, so no package can add what it lacks:" >&2
printf '  - %s\n' "${lacks[@]}" >&2
exit 1
