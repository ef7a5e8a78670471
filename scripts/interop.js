// `npm run test:interop -- ARGS`: installs the other implementations, and tests against them.
import { join } from 'node:path';
import { installDependencies, setUpCheckout } from './build/checkout.js';
import { root } from './build/project.js';
import { handOver, vitest } from './build/step.js';

setUpCheckout();
installDependencies(join(root, 'test/interop'));

handOver([vitest, 'run', '--mode=interop', ...process.argv.slice(2)]);
