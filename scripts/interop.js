// `npm run test:interop -- ARGS`: installs the other implementations, and tests against them.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { installDependencies, setUpCheckout } from './build/checkout.js';
import { root } from './build/project.js';

setUpCheckout();
installDependencies(join(root, 'test/interop'));

const vitest = join(root, 'node_modules/vitest/vitest.mjs');
const args = [vitest, 'run', '--mode=interop', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status ?? 1;
