// Runs before every `npm pack` and git install, so no packed binary is ever stale.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { addonPath } from './build/addon.js';
import { setUpCheckout } from './build/checkout.js';
import { root } from './build/project.js';
import { build } from './prebuilds/build.js';
import { hasRecord, isFresh, removeStaleBinaries } from './prebuilds/record.js';
import { binaryPath, targets } from './prebuilds/targets.js';

function hostLibc() {
  if (process.platform !== 'linux') return undefined;
  const { header } = /** @type {{ header: object }} */ (process.report.getReport());
  return 'glibcVersionRuntime' in header ? 'glibc' : 'musl';
}

setUpCheckout();

// A tarball must not lose a platform because a source changed. `npm install` need not wait for that.
if (['pack', 'publish'].includes(process.env.npm_command ?? '')) {
  for (const target of targets) if (hasRecord(target) && !isFresh(target)) build(target);
}

const kept = removeStaleBinaries();
const own = binaryPath({ platform: process.platform, arch: process.arch, libc: hostLibc() });
if (!kept.includes(own)) cpSync(join(root, addonPath), join(root, own));
