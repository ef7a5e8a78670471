# The ARM kernels, from both compilers, on an old processor and the newest. 30-c-matrix.sh has the
# other C tests on the newest.
need_packages clang-19 qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross

cross=(-DCMAKE_SYSTEM_NAME=Linux -DCMAKE_EXE_LINKER_FLAGS=-static
  -DCMAKE_CROSSCOMPILING_EMULATOR=qemu-aarch64)
gcc=("${cross[@]}" -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc)
clang=("${cross[@]}" -DCMAKE_C_COMPILER=clang-19 -DCMAKE_C_COMPILER_TARGET=aarch64-linux-gnu)
scratch=.cache/arm
mkdir -p $scratch

# every_kernel_runs TEST: each function from a file of ARM kernels is in qemu's log of the code
# that it came to execute.
every_kernel_runs() {
  qemu-aarch64 -cpu max -d in_asm -D $scratch/executed "$1"
  aarch64-linux-gnu-readelf -sW "$1" | awk -f native/test/arm_kernels_run.awk $scratch/executed -
}

# check_build NAME [CMAKE_OPTION...]
check_build() {
  local folder=".cache/cmake/$1" armv8=-neon,-prefer-scalar,-aes,-pmull,-sha
  build_c "$@"
  QEMU_CPU=cortex-a53 ctest --test-dir "$folder" --output-on-failure --no-tests=error -j "$(nproc)"
  qemu-aarch64 -cpu cortex-a53 "$folder/arm_test" $armv8
  qemu-aarch64 -cpu max "$folder/arm_test" $armv8,-sha512,-sha3
  every_kernel_runs "$folder/hash_test"
  every_kernel_runs "$folder/aead_test"
}

check_build matrix-aarch64 "${gcc[@]}"
check_build arm-clang "${clang[@]}"

# Without inline assembly the kernels remain, and without intrinsics no feature does.
kernels=($(find native/core -name '*neon.c' -o -name '*armv8.c'))
for compiler in aarch64-linux-gnu-gcc 'clang-19 --target=aarch64-linux-gnu'; do
  $compiler -std=c11 -Wall -Wextra -Werror -Inative/core -DHAGANE_NO_INLINE_ASM \
    -fsyntax-only "${kernels[@]}"
done
build_c arm-no-intrinsics "${gcc[@]}" -DHAGANE_NO_INTRINSICS=ON -DCMAKE_BUILD_TYPE=Debug
qemu-aarch64 -cpu max .cache/cmake/arm-no-intrinsics/arm_test ''
