// These files end in .check.js, so that `npm test` leaves them alone.
import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    include: [`test/prebuilds/${mode === 'long' ? 'long/' : ''}*.check.js`],
    globalSetup: 'test/prebuilds/pack.js',
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: '100%',
  },
}));
