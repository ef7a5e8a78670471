// Every export that opens no socket, and every object that they return, with wrong types and sizes.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { Explorer } from '../explorer.js';
import { teach } from '../lessons.js';
import { offlineSubpaths } from '../subpaths.js';
import { anyValue } from '../values.js';

export const cases = 30_000;

/** Which argument is a path. Bytes and text could name any file, so they never go there. */
const pathPositions = new Map([
  ['ByteReader.open', 0],
  ['ByteWriter.open', 0],
  ['CborWriter.open', 0],
  ['hashFile', 1],
]);

export async function start(random) {
  writeFileSync('input', random.bytes(5000));
  const explorer = new Explorer(random, {
    value: () => anyValue(random),
    // As a length, a large number would only test this machine's speed and memory.
    reuses: (result) => typeof result !== 'number' || result < 2 ** 24,
    restrict(name, args) {
      // Rarely, so that objects live long enough to be tried.
      if (/#(clear|close|finish|destroy)$/.test(name) && !random.oneIn(6)) return undefined;
      // It is Uint8Array's constructor, with that one's errors.
      if (name === 'Digest') return [random.bytes(32)];
      if (pathPositions.has(name)) {
        const path = name.includes('Writer') ? 'output' : random.pick(['input', 'missing', '.']);
        args[pathPositions.get(name)] = random.oneIn(2) ? path : random.pick([null, -1, {}, '']);
      }
      return args;
    },
  });
  for (const subpath of offlineSubpaths) await explorer.addModule(subpath);
  await teach(explorer, random);
  return {
    step: () => explorer.step(),
    finish() {
      const { found, refusing } = explorer.coverage;
      assert(found.includes('Cipher#seal'), 'the methods of results were not found');
      assert(refusing.length < found.length / 3, `never accepted: ${refusing.join(' ')}`);
    },
  };
}
