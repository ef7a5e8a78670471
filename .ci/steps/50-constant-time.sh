# No branch or address may depend on a secret. Valgrind checks each compiler's machine code, up to
# AVX2. MemorySanitizer reaches the kernels that Valgrind cannot run, where this CPU has them.
need_packages cmake ninja-build valgrind clang-19 libclang-rt-19-dev

check_constant_time() {
  local folder=".cache/cmake/constant-time-$1-$2"
  echo "$1, $2"
  cmake -S native -B "$folder" -G Ninja --log-level=WARNING \
    -DCMAKE_C_COMPILER="$1" -DHAGANE_CONSTANT_TIME="$2" >/dev/null
  cmake --build "$folder" --target constant_time -- --quiet
  ctest --test-dir "$folder" -R '^constant_time_' --output-on-failure --no-tests=error -j "$(nproc)"
}

for feature in avx2 avx512vl avx512ifma sha_ni vaes vpclmulqdq; do
  grep -qw "$feature" /proc/cpuinfo || echo "This CPU lacks $feature: those kernels go unchecked."
done

check_constant_time gcc valgrind
check_constant_time clang-19 valgrind
check_constant_time clang-19 msan
