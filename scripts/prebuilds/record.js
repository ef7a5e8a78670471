// Beside each prebuild, a record of what it was built from. Content decides staleness, not dates.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addonFiles, filesIn, root } from '../build/project.js';
import { targets } from './targets.js';

/** @import { Target } from './targets.js' */

/** @param {string | Buffer} content */
const sha256 = (content) => createHash('sha256').update(content).digest('hex');

/** @param {string} file */
const hashOf = (file) => sha256(readFileSync(join(root, file)));

export function sourcesHash() {
  const recipe = ['targets', 'toolchain', 'gyp', 'cmake'].map(
    (name) => `scripts/prebuilds/${name}.js`,
  );
  const buildFiles = ['binding.gyp', 'native/CMakeLists.txt', ...filesIn('native/prebuild')];
  const files = [...addonFiles(), ...buildFiles, ...recipe];
  return sha256(files.map((file) => `${hashOf(file)} ${file}`).join('\n'));
}

/** @param {Target} target */
export const recordPath = (target) => target.binary.replace(/node$/, 'json');

/** @param {Target} target */
export const hasRecord = (target) => existsSync(join(root, recordPath(target)));

/**
 * @param {Target} target
 * @param {string} sources
 */
function recordText(target, sources) {
  return `${JSON.stringify({ sources, binary: hashOf(target.binary) }, null, 2)}\n`;
}

/**
 * @param {Target} target
 * @param {string} sources
 */
export function writeRecord(target, sources) {
  writeFileSync(join(root, recordPath(target)), recordText(target, sources));
}

/** @param {Target} target */
export function isFresh(target) {
  if (!hasRecord(target) || !existsSync(join(root, target.binary))) return false;
  return readFileSync(join(root, recordPath(target)), 'utf8') === recordText(target, sourcesHash());
}

/**
 * Leaves only the fresh prebuilds, and returns their paths. Records stay, as the list of platforms
 * that the next tarball should have.
 */
export function removeStaleBinaries() {
  const fresh = targets.filter(isFresh).map(({ binary }) => binary);
  for (const file of filesIn('prebuilds')) {
    if (file.endsWith('.node') && !fresh.includes(file)) rmSync(join(root, file));
  }
  return fresh;
}
