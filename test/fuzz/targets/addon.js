// Every function of the addon, past the checks that lib/ makes. Most arguments are nearly right, so
// that calls get deep; state and the scratch area hold anything.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { addon } from '../../../dist/native/addon.js';
import { anyLength, anyValue } from '../values.js';
import { isProperRefusal } from '../verdict.js';

export const cases = 10_000;

/** What each argument should be. A function that is not listed gets any values. */
const signatures = {
  'hash.digest': 'hashId input',
  'hash.digestStaged': 'stagedDigest',
  'hash.init': 'blank hashId small outputLength input',
  'hash.update': 'hasher input',
  'hash.finish': 'hasher input output',
  'hash.squeeze': 'hasher output',
  'hash.copy': 'blank hasher',
  'hash.wipe': 'hasher',
  'hash.many': 'hasher count outputLength byteArrays',
  'hash.packed': 'hasher bytes length bytes outputLength',
  'hash.updateInBackground': 'hasher piece',
  'hash.subtreeInBackground': 'hasher piece position',
  'hash.appendSubtree': 'hasher piece position',
  'hash.fillPiece': 'piece bytes',
  'intops.run': 'length',
  'intops.add': 'limbs limbs limbs',
  'intops.sub': 'limbs limbs limbs',
  'intops.mulAdd': 'limbs limbs limbs limbs',
  'intops.divRem': 'limbs limbs limbs limbs',
  'aead.prepare': 'cipher',
  'aead.cryptShort': 'cipher',
  'aead.cryptLong': 'cipher bytes bytes bytes',
  'aead.cryptAsync': 'cipher bytes bytes',
  'aead.aesCtr': 'bytes block block',
  'curve25519.x25519SharedSecrets': 'count',
  'curve25519.ed25519Expand': 'signingKey',
  'curve25519.ed25519Sign': 'signingKey input',
  'curve25519.ed25519Verify': 'input',
};

const limits = [2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1, 2 ** 32, 2 ** 32 + 8, 2 ** 53 - 1, 1025];
const scratchWords = new Uint32Array(addon.scratch);
const ciphers = Object.values(addon.aead).filter((facts) => facts.stateSize);
const blake3 = addon.hash.algorithms.find(({ name }) => name === 'blake3');
/** Where hash_batch.c reads the lengths of its messages. */
const batchLengthsAt = (64 + 256 * 64) / 4;

const { HAGANE_GUARD_ADDON: guardAddon } = process.env;
const allocate = guardAddon
  ? createRequire(import.meta.url)(guardAddon)
  : (size) => new ArrayBuffer(size);
// A batch of key exchanges takes seconds in the sanitized build.
export const caps = guardAddon && { groupSeconds: 20 };
const arenas = [0, 1, 2].map(() => allocate(144 * 1024));

function argumentMakers(random) {
  let hash = blake3;

  /** Memory of its own, which AddressSanitizer fences, or at an edge of memory that may be in use. */
  function place(size) {
    if (random.oneIn(2)) return [new ArrayBuffer(size), 0];
    const buffer = random.oneIn(4) && size <= 2 ** 17 ? addon.scratch : random.pick(arenas);
    const room = buffer.byteLength - size;
    return [buffer, random.pick([room, room, 0, Math.min(room, 8 * random.below(16))])];
  }

  function bytes(length = anyLength(random)) {
    const view = new Uint8Array(...place(length), length);
    // Anything else may be the state, which would then be refused.
    if (view.byteOffset === 0 && view.buffer.byteLength === length) view.set(random.bytes(length));
    return view;
  }

  const state = (size) => place(random.oneIn(12) ? size - 8 : size);

  function hasher() {
    const isHmac = random.oneIn(4);
    const size = isHmac ? hash.hmacSize : hash.hasherSize;
    const sound = new Uint8Array(size);
    addon.hash.init(sound.buffer, 0, hash.id, Number(isHmac), hash.outputLength, 0);
    if (random.oneIn(2)) addon.hash.update(sound.buffer, 0, random.bytes(random.length(9000)));
    // Counters and lengths lie near either end of a state, or just after its chaining value.
    for (let damage = random.oneIn(2) ? 1 + random.below(3) : 0; damage > 0; damage--) {
      const at = random.pick([random.below(size), size - 1 - random.below(24), random.below(128)]);
      sound.fill(
        random.pick([0, 1, 0x7f, 0xff, random.below(256)]),
        at,
        at + random.pick([1, 1, 8]),
      );
    }
    const [buffer, offset] = state(size);
    new Uint8Array(buffer, offset).set(sound.subarray(0, buffer.byteLength - offset));
    return [buffer, offset];
  }

  const nearScratchSize = () =>
    addon.scratch.byteLength - random.pick([1040, 128, 64]) + random.below(3) - 1;
  const length = () => (random.oneIn(40) ? nearScratchSize() : anyLength(random));
  const outputLength = () => (random.oneIn(4) ? length() : hash.outputLength);

  const makers = {
    hasher,
    blank: () => state(hash.hmacSize),
    signingKey: () => state(addon.curve25519.signingKeySize),
    cipher() {
      const { id, stateSize } = random.pick(ciphers);
      scratchWords.set([
        random.oneIn(20) ? ciphers.length : id,
        random.below(2),
        length(),
        length(),
      ]);
      return state(stateSize);
    },
    count() {
      const count = random.oneIn(20) ? random.pick([256, 257]) : random.below(20);
      for (let i = 0; i < count; i++)
        scratchWords[batchLengthsAt + i] = random.oneIn(8) ? 2 ** 32 - 1 : length();
      return [count];
    },
    stagedDigest() {
      scratchWords.set([random.oneIn(20) ? addon.hash.algorithms.length : hash.id, length()]);
      return [];
    },
    hashId: () => [hash.id],
    small: () => [random.below(3)],
    length: () => [length()],
    outputLength: () => [outputLength()],
    bytes: () => [bytes()],
    block: () => [bytes(random.pick([16, 16, 32]))],
    byteArrays: () => [random.list(8, () => bytes())],
    input: () => [random.either(length, bytes, bytes, () => 'é'.repeat(length() >> 1))],
    output: () => [random.oneIn(2) ? outputLength() : bytes(outputLength())],
    piece: () => [new Uint8Array(new SharedArrayBuffer(random.pick([2048, 8192, length()])))],
    position: () => [random.pick([0, 0, 2048, 8192, 2 ** 52, length()])],
    limbs() {
      const count = random.oneIn(200)
        ? 16_384 - random.below(3)
        : random.pick([0, 1, 2, 2, 2, 4, 9]);
      if (random.oneIn(4)) return [count];
      const limbs = new BigUint64Array(...place(8 * count), count);
      return [limbs.fill(random.pick([0n, 1n, 2n ** 63n, 2n ** 64n - 1n]), random.below(2))];
    },
  };

  return (name) => {
    hash = /ubtree/.test(name) || random.oneIn(5) ? blake3 : random.pick(addon.hash.algorithms);
    const args = signatures[name]?.split(' ').flatMap((kind) => makers[kind]()) ?? [];
    while (random.oneIn(3))
      args[random.below(args.length + 1)] = random.oneIn(4)
        ? random.pick(limits)
        : anyValue(random);
    return random.oneIn(30) ? args.slice(0, random.below(args.length)) : args;
  };
}

export function start(random) {
  const functions = Object.entries(addon).flatMap(([family, members]) =>
    Object.entries(members)
      .filter(([, member]) => typeof member === 'function')
      .map(([name, call]) => ({ name: `${family}.${name}`, call })),
  );
  const refusing = new Set(functions.map(({ name }) => name));
  const argumentsFor = argumentMakers(random);
  return {
    async step() {
      const { name, call } = random.pick(functions);
      const args = argumentsFor(name);
      try {
        await call(...args);
      } catch (error) {
        // Users never call the addon, so V8's own TypeError will do.
        if (!isProperRefusal(error) && !(error instanceof TypeError)) throw error;
        return false;
      }
      refusing.delete(name);
      return true;
    },
    finish: () => assert.deepEqual([...refusing], [], 'these refused every call: add a signature'),
  };
}
