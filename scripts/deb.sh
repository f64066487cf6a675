#!/usr/bin/env bash
# Builds build/postgresql-<major>-grid_<version>_<architecture>.deb for the server of $PG_CONFIG,
# and build/raster2grid_<version>_<architecture>.deb.
set -euo pipefail
cd "$(dirname "$0")/.."
export PG_CONFIG=${PG_CONFIG:-pg_config}

scripts/packages.sh build raster2grid deb
MAKEFLAGS='' make -s -j"$(nproc)" all
major=$("$PG_CONFIG" --version | sed -E 's/^PostgreSQL ([0-9]+).*/\1/')

# Debian's tools write in and beside the tree, so they get a copy, with the objects just built.
rm -rf build/deb
mkdir -p build/deb/grid
tar -c --format=posix --exclude=./.git --exclude=./build . | tar -x -C build/deb/grid
cp -p --parents build/server build/deb/grid
sed "s/PGVERSION/$major/g" debian/control.in >build/deb/grid/debian/control
cp debian/server.install.in "build/deb/grid/debian/postgresql-$major-grid.install"
(cd build/deb/grid && MAKEFLAGS='' dpkg-buildpackage --build=binary --no-pre-clean --no-sign) \
  >build/deb/log 2>&1 || {
  cat build/deb/log >&2
  exit 1
}
mv build/deb/*.deb build/
rm -rf build/deb
ls build/raster2grid_*.deb
ls build/postgresql-"$major"-grid*.deb
