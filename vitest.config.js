import { defineConfig } from 'vitest/config';
import { cpuLevels } from './test/support/cpu-levels.js';

const kernelTests = 'test/**/*.kernels.test.js';

function project(name, test) {
  const common = {
    name,
    // The addon reads HAGANE_CPU once for each process.
    pool: process.env.HAGANE_TEST_POOL ?? 'forks',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Test the build as Node loads it, not as Vite would rewrite it.
    server: { deps: { external: [/\/dist\//] } },
  };
  return { test: { ...common, ...test } };
}

// Too slow for `npm test`. Each has a mode, and a script, of its own.
const slowTests = {
  interop: 'test/interop/**/*.test.js',
  install: 'test/package/install.test.js',
};
const installed = '**/node_modules/**';

const ownProjects = [
  project('default', {
    include: ['test/**/*.test.js'],
    exclude: [...Object.values(slowTests), installed],
  }),
  ...cpuLevels.map((level) =>
    project(`HAGANE_CPU=${level}`, { include: [kernelTests], env: { HAGANE_CPU: level } }),
  ),
];

export default defineConfig(({ mode }) => ({
  test: {
    projects: mode in slowTests ? [project(mode, { include: [slowTests[mode]] })] : ownProjects,
    maxWorkers: '100%',
  },
}));
