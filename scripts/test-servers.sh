#!/usr/bin/env bash
# The SQL, isolation and generated tests on conda-forge's PostgreSQL, on the files as they are now.
#
#   VERSIONS       by default 16 and 18, which Debian 12 and 13 do not have
#   SERVERS_ROOT   a folder in which to keep the servers and their builds between runs
set -euo pipefail
cd "$(dirname "$0")/.."
command -v micromamba >/dev/null || {
  echo 'make test-servers needs micromamba, with which it installs PostgreSQL from conda-forge.' >&2
  exit 1
}
root=${SERVERS_ROOT:-$(mktemp -d /var/tmp/grid-servers.XXXXXX)}
[[ -n ${SERVERS_ROOT:-} ]] || trap 'rm -rf "$root"' EXIT
mkdir -p "$root" && chmod 755 "$root"

for version in ${VERSIONS:-16 18}; do
  server=$root/pg$version
  # Its headers need the older system library.
  [[ -d $server ]] || (umask 022 && micromamba create -y -q -p "$server" --override-channels -c conda-forge \
    "postgresql=$version" postgis gxx_linux-64 sysroot_linux-64=2.17 geographiclib-cpp zstd \
    libboost-headers)
  tree=$root/grid$version
  mkdir -p "$tree"
  git ls-files -z --cached --others --exclude-standard |
    tar -c --null --ignore-failed-read -T - | tar -x --no-same-owner -C "$tree"
  # The environment would have PROJ download datum grids. No test here uses raster2grid.
  micromamba run -p "$server" env -C "$tree" PG_CONFIG="$server/bin/pg_config" PROJ_NETWORK=OFF \
    GDAL_CONFIG=false MAKEFLAGS= bash -ec 'scripts/test.sh regress; scripts/test.sh server isolation queries'
done
