// Brings one target's binary in prebuilds/ up to date.
import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { installDependencies } from '../build/checkout.js';
import { root } from '../build/project.js';
import { buildWithCMake } from './cmake.js';
import { buildWithGyp } from './gyp.js';
import { isFresh, sourcesHash, writeRecord } from './record.js';

/** @import { Target } from './targets.js' */

/** @param {Target} target */
export const workFolder = (target) => join(root, '.cache/prebuilds', target.name, 'work');

/** @param {Target} target */
export function build(target) {
  // Taken first, so that an edit during the build leaves the result stale.
  const sources = sourcesHash();
  const folder = workFolder(target);
  installDependencies(root);
  rmSync(folder, { recursive: true, force: true });
  const built = (target.platform === 'linux' ? buildWithGyp : buildWithCMake)(target, folder);
  cpSync(built, join(root, target.binary));
  writeRecord(target, sources);
}

/**
 * Builds unless the binary is fresh and the files that it was linked from are still there.
 * @param {Target} target
 */
export function update(target) {
  if (!isFresh(target) || !existsSync(workFolder(target))) build(target);
}

/**
 * The object files of native/core that are in the target's binary.
 * @param {Target} target
 */
export function coreObjects(target) {
  update(target);
  return readdirSync(workFolder(target), { recursive: true, encoding: 'utf8' })
    .filter((path) => /\/core\/.*\.(o|obj)$/.test(path))
    .map((path) => join(workFolder(target), path))
    .sort();
}
