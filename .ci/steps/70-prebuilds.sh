# Builds every prebuild, checks its headers, and runs the tarball wherever this machine can.
# `npm run test:prebuilds -- --mode=long` has the checks that take too long for here.
need_packages cmake ninja-build lld-19 llvm musl qemu-user wine64 \
  libc6-arm64-cross libstdc++6-arm64-cross
npm run test:prebuilds
