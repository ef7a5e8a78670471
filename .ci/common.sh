# Functions for the steps, which run from the project's root.

# Installs those of the named Debian packages that are missing.
need_packages() (
  # Two steps may run at once, and apt would refuse the second.
  exec 9>.cache/apt.lock
  flock 9
  local missing=() sudo=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq 9>&-
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null 9>&-
)

# build_c NAME [CMAKE_OPTION...] builds the core and its tests in .cache/cmake/NAME.
build_c() {
  local folder=".cache/cmake/$1"
  shift
  need_packages cmake ninja-build
  cmake -S native -B "$folder" -G Ninja --log-level=WARNING "$@" >/dev/null
  cmake --build "$folder" -- --quiet
}

# test_c NAME [CMAKE_OPTION...] builds them and runs the tests.
test_c() {
  build_c "$@"
  ctest --test-dir ".cache/cmake/$1" --output-on-failure --no-tests=error -j "$(nproc)"
}
