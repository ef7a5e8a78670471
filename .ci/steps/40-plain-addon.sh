# With all three flags the addon is plain C11, and passes the same tests. It is built in a copy of
# the tree, so that the checkout keeps its own.
vectors=$(realpath -m "${HAGANE_VECTORS:-../shared/vectors}")
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$copy"
ln -s "$PWD/node_modules" "$copy/node_modules"
cd "$copy"

export HAGANE_NO_INTRINSICS=1 HAGANE_NO_INLINE_ASM=1 HAGANE_NO_INLINE_C=1 HAGANE_VECTORS=$vectors
node scripts/setup.js
node --input-type=module -e "
  import assert from 'node:assert/strict';
  import { info } from 'hagane';
  import { implementations } from 'hagane/intops';
  assert.deepEqual(implementations, ['pure']);
  assert.deepEqual([...new Set(Object.values(info().kernels))], ['portable']);"
npx vitest run --project default test/intops .kernels.test.js
