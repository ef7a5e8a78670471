// `npm run bench -- ARGS`: installs the peers, builds, and runs bench/src/main.ts.
import { join } from 'node:path';
import { compileTypeScript, installDependencies, setUpCheckout } from './build/checkout.js';
import { root } from './build/project.js';
import { handOver } from './build/step.js';

setUpCheckout();
installDependencies(join(root, 'bench'));
compileTypeScript('bench', 'bench/src');

if (process.argv.includes('--build-only')) process.exit();

// Page faults can slow a peer that allocates large results eightfold. Time peers at their best.
const keepPages = { MALLOC_TRIM_THRESHOLD_: '1073741824', MALLOC_MMAP_THRESHOLD_: '33554432' };
handOver(['bench/dist/main.js', ...process.argv.slice(2)], {
  env: { ...keepPages, ...process.env },
});
