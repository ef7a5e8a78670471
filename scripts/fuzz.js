// `npm run fuzz -- [--seed=N] [--scale=N]`: the fuzzers of CI for longer, and from a new seed.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { setUpCheckout } from './build/checkout.js';
import { root } from './build/project.js';
import { vitest } from './build/step.js';
import { buildFolder, buildSanitized, sanitizedEnvironment } from './sanitize/build.js';

/** As many as native/test/sanitized/CMakeLists.txt runs. */
const kernelCases = 256;

const { seed, scale } = parseArgs({
  options: {
    seed: { type: 'string', default: String(randomInt(1e9)) },
    scale: { type: 'string', default: '20' },
  },
}).values;
if (![seed, scale].every((text) => /^[1-9]\d{0,8}$/.test(text))) {
  console.error('hagane: --seed and --scale take whole numbers from 1 to 999999999');
  process.exit(2);
}

/**
 * @param {string[]} command
 * @param {NodeJS.ProcessEnv} base
 */
function fuzz([program, ...args], base) {
  const env = { ...base, HAGANE_FUZZ_SEED: seed, HAGANE_FUZZ_SCALE: scale };
  if (spawnSync(program, args, { cwd: root, env, stdio: 'inherit' }).status === 0) return;
  console.error(`hagane: repeat this with: npm run fuzz -- --seed=${seed} --scale=${scale}`);
  process.exit(1);
}

setUpCheckout();
buildSanitized();
console.log(`Seed ${seed}, ${scale} times the cases of CI`);
const inJavaScript = [process.execPath, vitest, 'run', 'test/fuzz/fuzz.test.js'];
fuzz([join(buildFolder, 'fuzz_kernels'), seed, String(kernelCases * Number(scale))], process.env);
fuzz([...inJavaScript, '--testNamePattern=addon'], sanitizedEnvironment());
fuzz(inJavaScript, process.env);
