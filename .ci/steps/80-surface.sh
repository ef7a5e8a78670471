# The public API is the one in test/surface/.
npm run --silent surface -- --check
