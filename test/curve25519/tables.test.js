import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run } from '../support/process.js';

test('the committed tables are what the script generates', () => {
  const committed = readFileSync(join(root, 'native/core/curve25519/tables.c'), 'utf8');
  const generated = run(process.execPath, ['scripts/tables/curve25519.js']);
  expect(committed.split(/\r?\n/)).toEqual(generated.split('\n'));
});
