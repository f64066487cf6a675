#!/usr/bin/env bash
# Installs the Debian packages of the given groups that are missing: scripts/packages.sh build test
# A group is a line of scripts/packages.txt.
set -euo pipefail
cd "$(dirname "$0")/.."

as_root() {
  if [[ $EUID -eq 0 ]]; then "$@"; else sudo "$@"; fi
}

installed() {
  [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

refreshed=false
refresh() {
  "$refreshed" || as_root apt-get update -qq
  refreshed=true
}

install() {
  local log
  echo "Installing Debian packages: $*"
  refresh
  log=$(as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y --no-install-recommends --no-upgrade "$@" 2>&1) || {
    echo "$log" >&2
    return 1
  }
}

pg_config=${PG_CONFIG:-pg_config}
if [[ $pg_config != pg_config ]] && ! "$pg_config" --version >/dev/null 2>&1; then
  echo "PG_CONFIG is $pg_config, which cannot be run." >&2
  exit 1
fi

# Debian's packages cannot add to a server that was installed in another way.
own_server=false
if bindir=$("$pg_config" --bindir 2>/dev/null) && [[ $bindir != /usr/lib/postgresql/*/bin ]]; then
  own_server=true
  PG_CONFIG=$pg_config scripts/check-server.sh "$@"
fi

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian: install the equivalents of scripts/packages.txt yourself." >&2
  exit 0
fi

# It brings the user postgres, as whom root runs servers.
installed postgresql-common || { "$own_server" && [[ $EUID -ne 0 ]]; } || install postgresql-common

# The server that pg_config belongs to, else the newest one installed, else Debian's default.
if "$own_server"; then
  version=none
elif pgxs=$("$pg_config" --pgxs 2>/dev/null) && [[ -f $pgxs ]]; then
  version=$("$pg_config" --version | sed -E 's/^PostgreSQL ([0-9]+).*/\1/')
elif compgen -G '/usr/lib/postgresql/*/bin/postgres' >/dev/null; then
  version=$(printf '%s\n' /usr/lib/postgresql/*/bin/postgres | cut -d/ -f5 | sort -n | tail -n 1)
else
  version=$(/usr/share/postgresql-common/supported-versions 2>/dev/null | tail -n 1)
fi

missing=()
for group in "$@"; do
  read -ra packages <<<"$(sed -n "s/@PG@/$version/g; s/^$group: //p" scripts/packages.txt)"
  [[ ${#packages[@]} -gt 0 ]] || { echo "scripts/packages.txt has no group $group" >&2 && exit 2; }
  for package in "${packages[@]}"; do
    [[ $package != postgresql*-none* ]] || continue
    installed "$package" || [[ " ${missing[*]} " == *" $package "* ]] || missing+=("$package")
  done
done
[[ ${#missing[@]} -gt 0 ]] || exit 0

# Debian would create and start a cluster of its own along with a new server package.
if [[ " ${missing[*]} " == *" postgresql-$version "* ]]; then
  setting=/etc/postgresql-common/createcluster.d/grid-install.conf
  as_root mkdir -p "$(dirname "$setting")"
  trap 'as_root rm -f "$setting"' EXIT
  echo 'create_main_cluster = false' | as_root tee "$setting" >/dev/null
fi
install "${missing[@]}"
