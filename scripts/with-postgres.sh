#!/usr/bin/env bash
# with-postgres.sh COMMAND…: runs it with TEST_POSTGRES_URL naming a new server, then removes that.
set -euo pipefail

debian=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
export PATH="$PATH:$debian"
folder=$(mktemp -d)
password=$(node -p 'crypto.randomUUID()')
port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => {
  console.log(String(s.address().port));
  s.close();
})')
echo "$password" >"$folder/password"

# PostgreSQL refuses to run as root.
owner=()
if [ "$(id -u)" = 0 ]; then
  chown -R postgres "$folder"
  owner=(runuser -u postgres --)
fi
as_owner() { (cd "$folder" && "${owner[@]}" "$(command -v "$1")" "${@:2}" >/dev/null); }

remove() {
  [ ! -e "$folder/data/postmaster.pid" ] || as_owner pg_ctl stop -D data -m immediate
  rm -rf "$folder"
}
trap remove EXIT

as_owner initdb -D data -U hagane --pwfile=password -A scram-sha-256 -E UTF8 --no-locale --no-sync
as_owner pg_ctl start -D data -l log -o "-h 127.0.0.1 -p $port -k ''" || {
  cat "$folder/log" >&2
  exit 1
}
TEST_POSTGRES_URL="postgres://hagane:$password@127.0.0.1:$port/postgres" "$@"
