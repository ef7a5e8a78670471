import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../support/process.js';
import { messageCount, runFaults, seeds, startOurs } from './client-faults.js';

const folder = temporaryFolder();

test.each(seeds)(
  'through kills and cut links, each acknowledged message arrives exactly once (seed %i)',
  async (seed) => {
    const options = { seed, start: startOurs, graceMs: 90_000, lingerMs: 2500 };
    const outcome = await runFaults({ ...options, folder: join(folder, String(seed)) });
    if (process.env.FAULT_SEEDS) console.log(JSON.stringify({ seed, ...outcome }));
    expect(outcome).toMatchObject({ acknowledged: messageCount, lost: 0, twice: 0 });
    // Only an overloaded machine makes a message take 20 s, and none may pass the test that way.
    expect(outcome.storable).toBeGreaterThan(0.75 * messageCount);
  },
  300_000,
);
