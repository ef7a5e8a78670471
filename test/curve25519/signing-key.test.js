// Two signatures with one R and different challenges reveal the key. Nothing may lead there.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { ed25519, x25519 } from 'hagane/curve25519';
import { expect, test } from 'vitest';
import { hex, seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

const seed = seededBytes(32, 1);
const message = seededBytes(50, 2);
const expected = ed25519.sign(ed25519.keyPair(seed), message);

test('only a pair from ed25519.keyPair signs', () => {
  const pair = ed25519.keyPair(seed);
  const { secretKey, publicKey } = pair;
  const lookalikes = [
    { secretKey, publicKey },
    Object.create(pair),
    new Proxy(pair, {}),
    x25519.keyPair(seed),
    Buffer.concat([secretKey, publicKey]),
    seed,
    null,
    undefined,
  ];
  for (const other of lookalikes) {
    expectError(() => ed25519.sign(other, message), TypeError, 'INVALID_TYPE', 'ed25519.keyPair()');
  }
});

test("no change to a pair reaches its signatures' public key", () => {
  const pair = ed25519.keyPair(seed);
  const foreign = ed25519.keyPair().publicKey;
  pair.publicKey.set(foreign);
  pair.secretKey.fill(1);
  expect(() => (pair.publicKey = foreign)).toThrow(TypeError);
  Object.defineProperty(pair, 'publicKey', { value: foreign });
  expect(ed25519.sign(pair, message)).toEqual(expected);
  expect(ed25519.sign(new pair.constructor(seed, foreign, foreign), message)).toEqual(expected);
});

test('a cleared pair does not sign, and its neighbours still do', () => {
  const [before, pair, after] = [seed, seed, seed].map(ed25519.keyPair);
  class Clearing extends Uint8Array {
    get length() {
      pair.clear();
      return super.length;
    }
  }
  expectError(() => ed25519.sign(pair, new Clearing(4)), Error, 'CLEARED');
  expectError(() => ed25519.sign(pair, message), Error, 'CLEARED');
  expect([before, after].map((each) => ed25519.sign(each, message))).toEqual([expected, expected]);
});

test.each([20_000, 200_000])('%i shared bytes that keep changing are read once', async (length) => {
  const pair = ed25519.keyPair(seed);
  const shared = new Uint8Array(new SharedArrayBuffer(length));
  const honest = [0, 1].map((first) => hex(ed25519.sign(pair, shared.with(0, first))));
  const source = `
    const { parentPort, workerData } = require('node:worker_threads');
    parentPort.postMessage('running');
    for (;;) Atomics.xor(workerData, 0, 1);`;
  const worker = new Worker(source, { eval: true, workerData: shared });
  try {
    await once(worker, 'message');
    // Go on until the message has been seen to change many times.
    const deadline = performance.now() + 60_000;
    for (let changes = 0, previous; changes < 40;) {
      if (performance.now() > deadline) expect.fail(`only ${changes} changes`);
      const signature = hex(ed25519.sign(pair, shared));
      expect(honest).toContain(signature);
      if (signature !== previous) changes++;
      previous = signature;
    }
  } finally {
    await worker.terminate();
  }
});
