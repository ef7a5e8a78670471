// `npm run test:prebuilds -- [--mode=long] [WORD…]`: builds every target, then packs and tests them.
import { setUpCheckout } from '../build/checkout.js';
import { handOver, vitest } from '../build/step.js';
import { update } from './build.js';
import { targets } from './targets.js';

setUpCheckout();
for (const target of targets) update(target);

handOver([vitest, 'run', '--config=test/prebuilds/vitest.config.js', ...process.argv.slice(2)]);
