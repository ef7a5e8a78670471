# Every C test under each flag, both compilers, and three other processors. 20-c.sh has gcc with no
# flag. Then what only the integer headers promise: no branches, and the code for MSVC.
need_packages clang-19 qemu-user gcc-i686-linux-gnu libc6-dev-i386-cross \
  gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-s390x-linux-gnu libc6-dev-s390x-cross

flags=(HAGANE_NO_INTRINSICS HAGANE_NO_INLINE_ASM HAGANE_NO_INLINE_C)
all_flags=$(printf -- '-D%s=ON ' "${flags[@]}")
warnings=(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wundef -Werror)
scratch=.cache/intops
mkdir -p $scratch

# configuration NAME [CMAKE_OPTION...] shows its output only if it fails.
configuration() {
  local started=$SECONDS
  (test_c "matrix-$1" "${@:2}") >$scratch/log 2>&1 &
  wait $! || { cat $scratch/log && return 1; }
  echo "$1: $((SECONDS - started)) s"
}

# emulated PROCESSOR QEMU_NAME
emulated() {
  configuration "$1" -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_C_COMPILER="$1-linux-gnu-gcc" \
    -DCMAKE_EXE_LINKER_FLAGS=-static -DCMAKE_CROSSCOMPILING_EMULATOR="qemu-$2"
}

# branch_free COMPILER...
branch_free() {
  for options in -O2 -O3 -Os "-O3 $all_flags"; do
    "$@" $options -std=c11 -ffreestanding -fno-unroll-loops "${warnings[@]}" -Inative/core -S -o - \
      native/test/intops/branches.c | awk -f native/test/intops/branches.awk ||
      { echo "with $* $options" && return 1; }
  done
}

check_branches() {
  for processor in x86_64 i686 aarch64 s390x; do
    branch_free $processor-linux-gnu-gcc -fno-ipa-icf -fno-prefetch-loop-arrays
    branch_free clang-19 --target=$processor-linux-gnu
  done
  echo 'no operation but division branches'
}

check_msvc() {
  # Without __clang__, the headers take Clang's Windows targets for MSVC itself.
  for processor in x86_64 i686 aarch64; do
    for identity in '' '-U__clang__ -fms-compatibility-version=19.16'; do
      clang-19 --target=$processor-pc-windows-msvc $identity -O2 -ffreestanding "${warnings[@]}" \
        -Wno-language-extension-token -Inative/core -c native/test/intops/branches.c \
        -o $scratch/windows.obj
    done
  done
  for processor in _M_X64 _M_ARM64; do
    for test in intops_test intops_dispatch_test; do
      clang-19 -O2 -fms-extensions -D$processor -Inative/test/intops/as_msvc -include intrin.h \
        -Inative/core native/test/$test.c native/core/cpu/*.c -o $scratch/as_msvc
      $scratch/as_msvc
    done
  done
  echo 'the code for MSVC compiles and passes'
}

configuration clang -DCMAKE_C_COMPILER=clang-19
for compiler in gcc clang-19; do
  for flag in "${flags[@]}"; do
    configuration "$compiler-$flag" -DCMAKE_C_COMPILER=$compiler -D"$flag"=ON
  done
  configuration "$compiler-plain" -DCMAKE_C_COMPILER=$compiler $all_flags
done
emulated i686 i386
emulated aarch64 aarch64
emulated s390x s390x
check_branches
check_msvc

# The benchmark still builds and runs. Its figures are not judged here.
cmake --build .cache/cmake/matrix-clang --target intops_bench -- --quiet
.cache/cmake/matrix-clang/intops_bench latency division | grep 'u64_narrowing_div .* dispatch'
