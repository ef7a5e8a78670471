import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { workFolder } from '../../../scripts/prebuilds/build.js';
import { root, run } from '../../support/process.js';
import { targetNamed } from '../support.js';
import { startWine } from '../wine.js';

const wine = startWine();

test('the objects of the Windows x64 prebuild pass the C tests under wine', () => {
  const folder = workFolder(targetNamed('win32-x64'));
  const sources = readdirSync(join(root, 'native/test')).filter((file) => file.endsWith('_test.c'));
  const programs = sources.map((file) => file.slice(0, -'.c'.length));
  expect(programs).toContain('hash_test');
  run('cmake', ['--build', folder, '--target', ...programs]);
  for (const program of programs) wine([join(folder, 'native', `${program}.exe`)]);
});
