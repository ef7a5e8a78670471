import { expect, test } from 'vitest';
import { run } from '../../support/process.js';
import { expectExercised, targetNamed, userEnvironment } from '../support.js';

test('the Linux x64 prebuild passes the tests of every kernel', () => {
  const options = { env: { ...userEnvironment, PREBUILDS_ONLY: '1', NO_COLOR: '1' } };
  const printed = run(process.execPath, ['test/prebuilds/exercise.js'], options);
  expectExercised(printed, targetNamed('linux-x64-glibc').binary);
  expect(run('npx', ['vitest', 'run', '.kernels.test.js'], options)).toMatch(/Tests +\d+ passed/);
});
