# No branch or address may depend on a secret. Valgrind checks the machine code of each compiler and
# of the Linux x64 prebuild, up to AVX2. MemorySanitizer reaches the kernels that Valgrind cannot
# run, where this CPU has them.
need_packages cmake ninja-build valgrind clang-19 libclang-rt-19-dev python3-pip

# check_constant_time NAME CHECKER CMAKE_OPTION...
check_constant_time() {
  local folder=".cache/cmake/constant-time-$1-$2"
  echo "$1, $2"
  cmake -S native -B "$folder" -G Ninja --log-level=WARNING \
    -DHAGANE_CONSTANT_TIME="$2" "${@:3}" >/dev/null
  cmake --build "$folder" --target constant_time -- --quiet
  ctest --test-dir "$folder" -R '^constant_time_' --output-on-failure --no-tests=error -j "$(nproc)"
}

for feature in avx2 avx512vl avx512ifma sha_ni vaes vpclmulqdq; do
  grep -qw "$feature" /proc/cpuinfo || echo "This CPU lacks $feature: those kernels go unchecked."
done

check_constant_time gcc valgrind -DCMAKE_C_COMPILER=gcc
check_constant_time clang-19 valgrind -DCMAKE_C_COMPILER=clang-19
check_constant_time clang-19 msan -DCMAKE_C_COMPILER=clang-19

# The very object files that the shipped binary is linked from.
objects=$(node scripts/prebuilds.js --print=objects linux-x64-glibc)
compiler=$(node scripts/prebuilds.js --print=cc linux-x64-glibc)
check_constant_time prebuild valgrind \
  -DHAGANE_PREBUILD_CC="$compiler" -DHAGANE_PREBUILD_OBJECTS="${objects//$'\n'/;}"
