// runtimes.check.js installs with npm.
import { expect, inject, test } from 'vitest';
import { targets } from '../../scripts/prebuilds/targets.js';
import { managers } from './managers.js';
import { expectExercised, newProject, runIn, targetNamed } from './support.js';

test('the tarball holds every prebuild and no other binary', () => {
  const binaries = inject('packedFiles').filter((path) => path.endsWith('.node'));
  expect(binaries.sort()).toEqual(targets.map(({ binary }) => binary).sort());
});

for (const name of ['pnpm', 'Yarn 4']) {
  const project = newProject();
  test(`${name} installs it with no scripts and no compiler`, () => {
    const { install, node, env } = managers[name];
    runIn(project, install, env);
    const printed = runIn(project, [...node, 'exercise.js'], env);
    expectExercised(printed, targetNamed('linux-x64-glibc').binary);
  });
}
