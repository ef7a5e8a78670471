need_packages clang-format-19
npm run build
npm run bench -- --build-only
npm run typecheck
npm run lint
npm run docs
git ls-files -z '*.c' '*.h' | xargs -0 clang-format-19 --dry-run --Werror
