// Damaged CBOR: refused or decoded, the same whole as in chunks, and the same after a round trip.
import assert from 'node:assert/strict';
import { CborTag, decode, decodeStream, encode } from 'hagane/cbor';
import { inChunks, mutateBytes } from '../mutate.js';
import { attempt, isOurError } from '../verdict.js';

export const cases = 2500;

const limits = { maxMemory: 2 ** 24 };

function anyItem(random, depth) {
  const inner = () => anyItem(random, depth + 1);
  const text = () => random.pick(['', 'a', '7', '__proto__', 'é€😀', 'x'.repeat(40)]);
  const scalars = [
    () => random.pick([null, undefined, true, 1.5, -0, NaN, 1e300, 2n ** 70n, -(2n ** 64n)]),
    () => random.length(2 ** 17) - 30,
    () => random.bytes(random.length(40)),
    () => new Date(random.below(2 ** 32) * 1000),
    text,
  ];
  const containers = [
    () => random.list(4, inner),
    () => Object.fromEntries(random.list(4, () => [text(), inner()])),
    () => new Map(random.list(3, (i) => [i, inner()])),
    () => new CborTag(100 + random.below(200), inner()),
  ];
  return random.either(...(depth > 3 || random.oneIn(3) ? scalars : containers));
}

async function streamed(chunks) {
  const items = [];
  try {
    for await (const item of decodeStream(chunks, limits)) items.push(item);
  } catch (error) {
    if (!isOurError(error)) throw error;
    return undefined;
  }
  return items;
}

export function start(random) {
  async function step() {
    const item = encode(anyItem(random, 0));
    const unbounded = random.oneIn(4) ? Uint8Array.of(0x9f, ...item, 0xff) : item;
    const bytes = mutateBytes(random, unbounded);
    const whole = attempt(() => decode(bytes, limits));
    const items = await streamed(inChunks(random, bytes));
    assert.equal(items?.length === 1, whole !== undefined, 'whole and in chunks');
    if (!whole) return false;
    const again = encode(whole.value);
    assert.deepEqual(encode(items[0]), again);
    assert.deepEqual(encode(decode(again, limits)), again);
    return true;
  }
  return { step };
}
