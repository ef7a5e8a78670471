// What a pack keeps of prebuilds/. long/repack.check.js has the rebuilding.
import { appendFileSync, cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { targets } from '../../scripts/prebuilds/targets.js';
import { root, runModule, temporaryFolder } from '../support/process.js';
import { copyCheckout } from './support.js';

const copy = join(temporaryFolder(), 'copy');
const binaries = targets.map(({ binary }) => binary);

beforeEach(() => {
  rmSync(copy, { recursive: true, force: true });
  copyCheckout(copy);
  cpSync(join(root, 'prebuilds'), join(copy, 'prebuilds'), { recursive: true });
});

function survivors(paths = binaries) {
  runModule("(await import('./scripts/prebuilds/record.js')).removeStaleBinaries()", { cwd: copy });
  return paths.filter((path) => existsSync(join(copy, path)));
}

test('new dates and a new folder leave every binary fresh', () => {
  expect(survivors()).toEqual(binaries);
});

test.each(['native/core/config.h', 'native/addon/new.c', 'scripts/prebuilds/targets.js'])(
  'a change to %s leaves none',
  (file) => {
    appendFileSync(join(copy, file), '// changed\n');
    expect(survivors()).toEqual([]);
  },
);

test('a changed binary goes, and so does one of unknown origin', () => {
  const unknown = 'prebuilds/linux-x64/hagane.node';
  for (const path of [binaries[0], unknown]) writeFileSync(join(copy, path), 'something else');
  expect(survivors([...binaries, unknown])).toEqual(binaries.slice(1));
});
