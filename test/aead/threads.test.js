// The thread pool, workers and shared memory.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { runModule } from '../support/process.js';
import { ciphers, expectBytes } from './oracles.js';

const MiB = 1 << 20;
const long = seededBytes(3 * MiB + 5);
const rejection = (promise, code) =>
  expect(promise).rejects.toMatchObject({ code: `ERR_HAGANE_${code}` });

describe.each(ciphers)('$name', ({ aead, oracles: [oracle], key, nonce }) => {
  const cipher = aead(key);

  test.each([
    [0, 0],
    [100, 13],
    [MiB, 0],
    [MiB + 1, 2000],
    [long.length, 1],
    [5, 2 * MiB + 1],
  ])('async, %i bytes with %i of associated data', async (length, aadLength) => {
    const [plaintext, aad] = [long.subarray(0, length), long.subarray(7, 7 + aadLength)];
    const sealed = await cipher.sealAsync(nonce, plaintext, aad);
    expectBytes(sealed, oracle(key, nonce, plaintext, aad));
    const opened = await cipher.openAsync(nonce, sealed, aad);
    expectBytes(opened, plaintext);
    expect([opened.constructor, opened.buffer.byteLength]).toEqual([Uint8Array, length]);
    sealed[sealed.length >> 1] ^= 1;
    await rejection(cipher.openAsync(nonce, sealed, aad), 'AUTH');
  });

  test('clear() leaves calls under way their key, and stops later ones', async () => {
    const own = aead(key);
    const expected = oracle(key, nonce, long);
    const pending = [own.sealAsync(nonce, long), own.openAsync(nonce, expected)];
    own.clear();
    await rejection(own.sealAsync(nonce, long), 'CLEARED');
    await rejection(own.openAsync(nonce, expected), 'CLEARED');
    expectBytes(await pending[0], expected);
    expectBytes(await pending[1], long);
  });

  test('a nonce, and an input of up to 1 MiB, may be reused at once', async () => {
    const [ownNonce, text] = [nonce.slice(), long.slice(0, MiB)];
    const pending = cipher.sealAsync(ownNonce, text, text);
    ownNonce.fill(0);
    text.fill(0);
    expectBytes(await pending, oracle(key, nonce, long.subarray(0, MiB), long.subarray(0, MiB)));
  });

  test.each([200, 20_000])('open reads %i shared bytes once', async (length) => {
    const plaintext = long.subarray(0, length);
    const shared = new Uint8Array(new SharedArrayBuffer(length + 16));
    cipher.sealInto(shared, nonce, plaintext);
    const flip = `const { workerData, parentPort } = require('node:worker_threads');
      parentPort.postMessage('running');
      for (;;) Atomics.xor(workerData, 100, 1);`;
    const worker = new Worker(flip, { eval: true, workerData: shared });
    await once(worker, 'message');
    // Both outcomes must show, or the other thread was not racing.
    const seen = { opened: 0, refused: 0 };
    const out = new Uint8Array(length);
    const deadline = performance.now() + 60_000;
    try {
      while (seen.opened < 500 || seen.refused < 500) {
        if (performance.now() > deadline) expect.fail(`only ${JSON.stringify(seen)}`);
        try {
          cipher.openInto(out, nonce, shared);
        } catch (error) {
          expect([error.code, out[100]]).toEqual(['ERR_HAGANE_AUTH', 0]);
          seen.refused++;
          continue;
        }
        expectBytes(out, plaintext);
        seen.opened++;
      }
    } finally {
      await worker.terminate();
    }
  });
});

describe('whatever the cipher', () => {
  const { aead, key, nonce } = ciphers[0];
  const cipher = aead(key);

  test('bad arguments reject, and never throw', async () => {
    await rejection(cipher.sealAsync(nonce, 'text'), 'INVALID_TYPE');
    await rejection(cipher.sealAsync(key, long), 'INVALID_LENGTH');
    await rejection(cipher.openAsync(nonce, new Uint8Array(15)), 'INVALID_LENGTH');
  });

  test('an input that goes away rejects', async () => {
    const moved = long.slice();
    const shrunk = new ArrayBuffer(long.length, { maxByteLength: long.length });
    const pending = [
      cipher.sealAsync(nonce, moved),
      cipher.sealAsync(nonce, key, moved),
      cipher.openAsync(nonce, new Uint8Array(shrunk)),
    ];
    structuredClone(moved.buffer, { transfer: [moved.buffer] });
    shrunk.resize(2 * MiB);
    await Promise.all(pending.map((promise) => rejection(promise, 'DETACHED')));
  });

  test('the event loop turns between pieces', async () => {
    let turns = 0;
    let timer = setImmediate(function count() {
      turns++;
      timer = setImmediate(count);
    });
    await cipher.sealAsync(nonce, new Uint8Array(16 * MiB));
    clearImmediate(timer);
    expect(turns).toBeGreaterThanOrEqual(15);
  });

  test('a result can be transferred', async () => {
    for (const { buffer } of [await cipher.sealAsync(nonce, long), cipher.seal(nonce, long)]) {
      expect(structuredClone(buffer, { transfer: [buffer] }).byteLength).toBe(long.length + 16);
      expect(buffer.byteLength).toBe(0);
    }
  });

  test('two views of one shared buffer cannot hide an overlap', () => {
    const memory = new SharedArrayBuffer(2000);
    const [out, input] = [
      new Uint8Array(structuredClone(memory), 1),
      new Uint8Array(memory, 0, 999),
    ];
    expectError(() => cipher.sealInto(out, nonce, input), RangeError, 'OVERLAP');
  });

  test('a worker or the process may end during async calls', () => {
    const start = `import('hagane/aead').then(({ aes256gcm }) => {
      const cipher = aes256gcm(new Uint8Array(32));
      for (const size of [10, 1 << 20, 8 << 20, 32 << 20])
        cipher.sealAsync(new Uint8Array(12), new Uint8Array(size));
    })`;
    const output = runModule(`
      import { once } from 'node:events';
      import { Worker } from 'node:worker_threads';
      const source = ${JSON.stringify(start)} +
        ".then(() => import('node:worker_threads')).then((w) => w.parentPort.postMessage(0))";
      for (let i = 0; i < 4; i++) {
        const worker = new Worker(source, { eval: true });
        await once(worker, 'message');
        await worker.terminate();
      }
      await ${start};
      console.log('ended');
      process.exit(0);`);
    expect(output).toBe('ended\n');
  });
});
