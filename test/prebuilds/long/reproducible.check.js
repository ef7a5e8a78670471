import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { targets } from '../../../scripts/prebuilds/targets.js';
import { root, temporaryFolder } from '../../support/process.js';
import { copyCheckout, runIn } from '../support.js';

const copy = join(temporaryFolder(), 'another place');
beforeAll(() => copyCheckout(copy));

test.each(targets)(
  '$name comes out the same in another folder, with no cache',
  ({ name, binary }) => {
    const distractions = { CFLAGS: '-O0', HAGANE_NO_INTRINSICS: '1' };
    runIn(copy, [process.execPath, 'scripts/prebuilds.js', name], distractions);
    expect(readFileSync(join(copy, binary)).equals(readFileSync(join(root, binary)))).toBe(true);
  },
);
