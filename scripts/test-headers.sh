#!/usr/bin/env bash
# Every header compiles alone, with GCC and with Clang, and all of the core's compile together.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/packages.sh build test headers
flags=(-std=c++17 -fsyntax-only -Wall -Wextra -Werror -Isrc -isystem /usr/include/gdal
  -isystem "$("${PG_CONFIG:-pg_config}" --includedir-server)"
  -isystem "$("${PG_CONFIG:-pg_config}" --includedir)")

for compiler in g++ clang++; do
  find src -name '*.h' -print0 |
    xargs -0 -P "$(nproc)" -I{} "$compiler" "${flags[@]}" -include {} -x c++ /dev/null
  find src/core -name '*.h' -printf '#include "%p"\n' | "$compiler" "${flags[@]}" -I. -x c++ -
  echo "Every header compiles with $("$compiler" --version | head -n 1)."
done
