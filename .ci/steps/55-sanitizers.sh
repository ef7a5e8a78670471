# The C tests, the kernel fuzzer and the addon's tests, under AddressSanitizer and UBSan.
need_packages cmake ninja-build clang-19 libclang-rt-19-dev
npm run --silent build
node scripts/sanitize.js
ctest --test-dir .cache/sanitized/build --output-on-failure --no-tests=error -j "$(nproc)"

# The tests below would pass on the ordinary addon too, so make sure which one loads.
node scripts/sanitize.js dist/cli/main.js info | grep -F .cache/sanitized/build/Release/hagane.node
vitest='node_modules/vitest/vitest.mjs run --project=default'
# Every file that calls the addon itself, less three tests of sheer size.
node scripts/sanitize.js $vitest test/{aead,crypto}/ test/intops/{limbs,words} \
  test/digest/{addon,algorithms,api,background,process,vectors} \
  test/curve25519/{arguments,ed25519,keys,signing-key,x25519} \
  --testNamePattern='^(?!.*(at the edges of pieces|past 2 GiB|millions of hashers))'
HAGANE_FUZZ_SCALE=0.5 node scripts/sanitize.js $vitest test/fuzz/fuzz.test --testNamePattern=addon
