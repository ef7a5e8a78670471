import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run } from '../support/process.js';

test('the tables are what their script prints', () => {
  const committed = readFileSync(join(root, 'native/core/hash/constants.h'), 'utf8');
  expect(run(process.execPath, ['scripts/tables/hash.js'])).toBe(committed);
});
