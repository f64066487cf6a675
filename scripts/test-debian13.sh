#!/usr/bin/env bash
# Runs the README's two commands in a minimal Debian 13, on the files as they are now.
#
#   DEBIAN_MIRROR   where packages come from; by default where this system's do
#   DEBIAN_ROOT     a folder in which to keep the system between runs
set -euo pipefail
cd "$(dirname "$0")/.."
[[ $EUID -eq 0 ]] || exec sudo --preserve-env=DEBIAN_MIRROR,DEBIAN_ROOT,WERROR "$0" "$@"
scripts/packages.sh debian13

root=${DEBIAN_ROOT:-$(mktemp -d /var/tmp/grid-debian13.XXXXXX)}
[[ -n ${DEBIAN_ROOT:-} ]] || trap 'rm -rf --one-file-system "$root"' EXIT
if [[ ! -d $root/etc ]]; then
  # shellcheck disable=SC2016 # apt's own notation
  mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}
  echo "Making a minimal Debian 13"
  mkdir -p "$root" && chmod 755 "$root"
  log=$(debootstrap --variant=minbase --include=make,ccache trixie "$root" ${mirror:+"$mirror"} 2>&1) || {
    echo "$log" >&2
    exit 1
  }
  cp /etc/hosts /etc/resolv.conf "$root/etc"
  apt-config dump | grep -i '^Acquire::.*proxy' >"$root/etc/apt/apt.conf.d/proxy" || true
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/throwaway"
fi

# With the history, from which the tests build the released versions.
rm -rf "$root/grid"
git -c safe.directory='*' clone -q --no-hardlinks --no-checkout . "$root/grid"
git -c safe.directory='*' ls-files -z --cached --others --exclude-standard |
  tar -c --null --ignore-failed-read -T - | tar -x --no-same-owner -C "$root/grid"

# Its mounts and processes end with the namespaces. ccache and -g0 only save time.
# shellcheck disable=SC2016 # for the inner shell
unshare --mount --pid --fork --kill-child bash -ec '
  mount --bind "$1" "$1"
  mount -t proc proc "$1/proc"
  mount --rbind /dev "$1/dev"
  chroot "$1" env -i -C /grid PATH=/usr/lib/ccache:/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 \
    WERROR="$2" MORE_FLAGS=-g0 bash -ec "$3"' - "$root" "${WERROR:-}" "${1:-make demo; make test}"
