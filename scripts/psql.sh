#!/usr/bin/env bash
# Opens the demo's database in psql. It is removed when psql ends.
set -euo pipefail
# shellcheck source=demo/database.sh
source "$(dirname "$0")/../demo/database.sh"

echo "The tables are cities, earthquakes, countries, countries_110m and counties. Nothing is kept."
trap : INT # Ctrl-C is psql's, to cancel a query
psql
