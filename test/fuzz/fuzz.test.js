// A short run of every target. `npm run fuzz` sets the two variables for a long one.
import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/process.js';
import { launch } from './launch.js';

const seed = Number(process.env.HAGANE_FUZZ_SEED ?? 1);
const scale = Number(process.env.HAGANE_FUZZ_SCALE ?? 1);
const folder = temporaryFolder();

const targets = readdirSync(new URL('targets', import.meta.url))
  .map((file) => file.replace('.js', ''))
  .filter((name) => name !== 'planted');

// The launcher has the time limit.
test.each(targets)('%s', { timeout: 0 }, (target) => {
  const { cases, accepted } = launch(target, { folder, seed, scale });
  // Input that is all good, or all refused at the door, would try little.
  expect(accepted).toBeGreaterThan(cases / 20);
  expect(accepted).toBeLessThan(cases * 0.9);
});
