// `npm run surface` rewrites the snapshot of the public API in test/surface/. With `--check`, it
// shows how the build differs from the snapshot instead, and fails if it does.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { setUpCheckout } from './build/checkout.js';
import { root } from './build/project.js';
import { describeFlags } from './surface/flags.js';
import { describeExports, describeTypes } from './surface/modules.js';
import { describeRoutes } from './surface/routes.js';

const folder = 'test/surface';
const { check } = parseArgs({ options: { check: { type: 'boolean' } } }).values;

setUpCheckout();
const parts = {
  'exports.txt': describeExports,
  'types.txt': describeTypes,
  'flags.txt': describeFlags,
  'routes.txt': describeRoutes,
};

/**
 * @param {string} sign
 * @param {string[]} lines
 * @param {string[]} others
 */
function onlyIn(sign, lines, others) {
  const known = new Set(others);
  return lines.filter((line) => !known.has(line)).map((line) => `${sign} ${line}`);
}

for (const [name, describe] of Object.entries(parts)) {
  const path = join(root, folder, name);
  const lines = [...new Set(await describe())].sort();
  if (!check) {
    writeFileSync(path, `${lines.join('\n')}\n`);
    continue;
  }
  const saved = readFileSync(path, 'utf8').trimEnd().split(/\r?\n/);
  const changes = [...onlyIn('-', saved, lines), ...onlyIn('+', lines, saved)];
  if (changes.length === 0) continue;
  console.error(`${folder}/${name}:\n${changes.join('\n')}`);
  process.exitCode = 1;
}
if (process.exitCode) {
  console.error('hagane: the public API has changed. If that is meant, run: npm run surface');
}
