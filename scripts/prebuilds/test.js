// `npm run test:prebuilds -- [--mode=long] [WORD…]`: builds every target, then packs and tests them.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { setUpCheckout } from '../build/checkout.js';
import { root } from '../build/project.js';
import { update } from './build.js';
import { targets } from './targets.js';

setUpCheckout();
for (const target of targets) update(target);

const vitest = join(root, 'node_modules/vitest/vitest.mjs');
const args = [vitest, 'run', '--config=test/prebuilds/vitest.config.js', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status ?? 1;
