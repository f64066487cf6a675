# shellcheck shell=bash
# Throwaway PostgreSQL servers, for sourcing. They live in one private temporary folder, listen only
# on sockets in it, load the extension from a copy in it, and are removed when the script ends.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
export PG_CONFIG=${PG_CONFIG:-pg_config}

# Nothing in the environment may lead to another server.
unset PGHOST PGHOSTADDR PGPORT PGDATABASE PGUSER PGSERVICE PGOPTIONS PGDATA

# The server refuses to run as root.
as_server() {
  if [[ $EUID -eq 0 ]]; then (cd / && runuser -u postgres -- env PATH="$PATH" "$@"); else "$@"; fi
}

remove_scratch() {
  local pid_file
  for pid_file in "$SCRATCH"/*/postmaster.pid; do
    [[ -f $pid_file ]] && as_server pg_ctl stop -s -m immediate -D "${pid_file%/*}"
  done
  rm -rf "$SCRATCH"
}

# Builds the extension and stages it in a new folder, $SCRATCH.
prepare_scratch() {
  PATH=$("$PG_CONFIG" --bindir):$PATH
  SCRATCH=$(mktemp -d /tmp/grid.XXXXXX)
  trap 'remove_scratch' EXIT
  trap 'exit 130' INT
  trap 'exit 143' TERM HUP
  MAKEFLAGS='' make -sq all 2>/dev/null || echo "Building grid for $("$PG_CONFIG" --version)"
  MAKEFLAGS='' make -s -j"$(nproc)" all
  (umask 022 && MAKEFLAGS='' make -s install DESTDIR="$SCRATCH/stage" >/dev/null)
  if [[ $EUID -eq 0 ]]; then chown postgres "$SCRATCH"; fi
}

# move_folder PROGRAM FOLDER: points a copy of the server at that folder's place in the stage.
# conda writes its folders into the programs when it installs them, after which they no longer look
# beside themselves. It leaves zeros after each name, so a longer one fits.
move_folder() {
  OLD=$2 STAGE=$SCRATCH/stage perl -0777 -i -pe '
    my $room = length $ENV{STAGE};
    s/\Q$ENV{OLD}\E\0{$room}(?=\0)/$ENV{STAGE}$ENV{OLD}/g or $failed = 1;
    END { $? = 1 if $failed }' "$1" || {
    echo "This server only loads extensions from $2, so it cannot be given a copy of grid." >&2
    return 1
  }
}

# A server without a setting for extensions elsewhere is copied into the stage, since it finds its
# files relative to its own program. Only the programs are real copies.
stage_server() {
  local option folder
  for option in --sharedir --pkglibdir --libdir --bindir; do
    folder=$("$PG_CONFIG" "$option")
    mkdir -p "$SCRATCH/stage$folder"
    cp -rsn "$folder/." "$SCRATCH/stage$folder" 2>/dev/null || true # some are there already
  done
  cp --remove-destination "$folder"/{postgres,pg_ctl,pg_config} "$SCRATCH/stage$folder"
  if [[ $("$SCRATCH/stage$folder/pg_config" --sharedir) != */stage/* ]]; then
    for option in --sharedir --pkglibdir; do
      move_folder "$SCRATCH/stage$folder/postgres" "$("$PG_CONFIG" "$option")"
    done
  fi
  rm "$SCRATCH/stage$folder/pg_config"
  chmod -R go+rX "$SCRATCH/stage"
  PATH=$SCRATCH/stage$folder:$PATH
}

# create_server NAME [SETTING...]: a cluster in $SCRATCH/NAME, which is its socket folder too.
create_server() {
  local folder=$SCRATCH/$1 settings
  shift
  settings=$(postgres --describe-config)
  as_server initdb -D "$folder" -U postgres -A trust -E UTF8 --no-locale --no-sync >/dev/null
  {
    echo "listen_addresses = ''"
    echo "unix_socket_directories = '$folder'"
    if grep -q '^extension_control_path' <<<"$settings"; then
      echo "extension_control_path = '$SCRATCH/stage$("$PG_CONFIG" --sharedir):\$system'"
      echo "dynamic_library_path = '$SCRATCH/stage$("$PG_CONFIG" --pkglibdir):\$libdir'"
    elif grep -q '^extension_destdir' <<<"$settings"; then
      echo "extension_destdir = '$SCRATCH/stage'" # Debian's addition to PostgreSQL 17 and earlier
    else
      stage_server
    fi
    printf '%s\n' "$@"
  } >>"$folder/postgresql.conf"
}

# run_server NAME: starts it, and points psql and the other clients at it.
run_server() {
  as_server pg_ctl start -s -w -D "$SCRATCH/$1" -l "$SCRATCH/$1.log" </dev/null || {
    cat "$SCRATCH/$1.log" >&2
    return 1
  }
  export PGHOST=$SCRATCH/$1 PGUSER=postgres PGDATABASE=postgres
}

# start_server NAME [SETTING...]: a new running server that does not wait for the disk.
start_server() {
  create_server "$1" 'fsync = off' "${@:2}"
  run_server "$1"
}

# psql for scripts: no start-up file, no pager, and any error ends it.
run_sql() {
  psql -X -q -v ON_ERROR_STOP=1 -P pager=off "$@"
}

# The project's extensions, each after those that it requires.
extensions() {
  basename -s .control ./*.control | sort
}

# create_database NAME: a new database with those extensions, at which the clients then point.
create_database() {
  local extension
  createdb -- "$1"
  export PGDATABASE=$1
  for extension in $(extensions); do
    run_sql -c 'SET client_min_messages = warning' -c "CREATE EXTENSION $extension CASCADE"
  done
}
