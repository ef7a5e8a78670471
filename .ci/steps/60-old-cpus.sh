# The addon, and the tests of every kernel, on CPUs that lack AVX and AVX-512.
need_packages qemu-user
npm run --silent build

on_cpu() {
  qemu-x86_64 -cpu "$1" "$(command -v node)" "${@:2}" 2> >(grep -v "TCG doesn't support" >&2)
}

on_cpu Nehalem dist/cli/main.js info | grep -x 'cpu: sse4.1'
on_cpu Haswell dist/cli/main.js info | grep -E '^ +blake3 +avx2$'
# Zen 3 and Zen 5 differ in what suits one BLAKE2 message.
on_cpu EPYC,family=25 dist/cli/main.js info | grep -E '^ +blake2b +avx2$'
on_cpu EPYC,family=26 dist/cli/main.js info | grep -E '^ +blake2b +bmi$'

# Threads stay inside the emulator, where a forked process would leave it.
HAGANE_TEST_POOL=threads on_cpu Nehalem node_modules/vitest/vitest.mjs run --project=default \
  test/digest/algorithms.kernels test/digest/vectors.kernels test/info.kernels
