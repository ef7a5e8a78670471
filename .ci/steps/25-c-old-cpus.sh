# The C tests of the hashes, on CPUs that lack AVX and AVX-512.
need_packages qemu-user
build_c default
for cpu in Nehalem Haswell; do
  qemu-x86_64 -cpu $cpu .cache/cmake/default/hash_test 2> >(grep -v "TCG doesn't support" >&2)
done
