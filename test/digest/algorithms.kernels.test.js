// The one suite that every algorithm goes through, under every HAGANE_CPU level.
import { createHmac, hkdfSync } from 'node:crypto';
import { hkdf as nobleHkdf } from '@noble/hashes/hkdf.js';
import { hmac as nobleHmac } from '@noble/hashes/hmac.js';
import fc from 'fast-check';
import {
  blake2b,
  blake2s,
  blake3,
  hashes,
  hkdf,
  hmac,
  sha256,
  sha512,
  shake128,
  shake256,
} from 'hagane/digest';
import sodium from 'libsodium-wrappers-sumo';
import { describe, expect, test } from 'vitest';
import { hex, seededBytes } from '../support/bytes.js';
import { expectedHex, noble, nodeName, viaNoble } from './oracles.js';

await sodium.ready;

const data = seededBytes(1_100_000);
const range = (count) => Array.from({ length: count }, (_, i) => i);
const around = (edges) => edges.flatMap((edge) => [edge - 1, edge, edge + 1]);
const check = (arbitraries, body, numRuns = 25) =>
  fc.assert(fc.property(...arbitraries, body), { seed: 25519, numRuns });

/** Views of any alignment. */
const message = (max) =>
  fc
    .tuple(fc.nat(63), fc.nat(max))
    .map(([offset, length]) => data.subarray(offset, offset + length));
const exactly = (length) => fc.nat(1000).map((offset) => data.subarray(offset, offset + length));

function expectLengths(hash, lengths) {
  const messages = lengths.map((length) => data.subarray(length % 64, (length % 64) + length));
  expect(messages.map((each) => hash(each).toHex())).toEqual(
    messages.map((each) => expectedHex(hash, each)),
  );
}

function feed(hasher, bytes, cuts) {
  const ends = [...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  ends.forEach((end, i) => hasher.update(bytes.subarray(ends[i - 1] ?? 0, end)));
  return hasher;
}

function expectBatches(hash, options, expected) {
  check(
    [fc.array(fc.oneof(message(200), message(3000)), { maxLength: 45, size: 'max' })],
    (messages) => {
      expect(hash.many(messages, options).map(hex)).toEqual(messages.map(expected));
    },
    5,
  );
  for (const size of [
    1,
    32,
    64,
    hash.blockLength - 9,
    hash.blockLength,
    2 * hash.blockLength + 1,
    3 * hash.blockLength,
  ]) {
    const count = 16 + (size % 23);
    const items = range(count).map((i) => data.subarray(1 + i * size, 1 + (i + 1) * size));
    const packed = hash.packed(data.subarray(1, 1 + count * size), size, undefined, options);
    expect(hex(packed)).toBe(items.map(expected).join(''));
  }
}

describe.each(hashes.map((hash) => [hash.name, hash]))('%s', (_, hash) => {
  test('every length up to three blocks, and longer ones', () => {
    expectLengths(hash, [...range(3 * hash.blockLength + 2), ...around([256, 1024, 65536])]);
  });

  test('agrees with noble, however the input is split', () => {
    check([message(5000), fc.array(fc.nat())], (bytes, cuts) => {
      expect(hex(feed(hash.create(), bytes, cuts).finish())).toBe(hex(viaNoble(hash, bytes)));
    });
  });

  test('a clone goes its own way', () => {
    const original = hash.create().update(data.subarray(0, 2500));
    const clone = original.clone().update(data.subarray(2500, 2600));
    expect(hex(original.finish())).toBe(expectedHex(hash, data.subarray(0, 2500)));
    expect(hex(clone.finish())).toBe(expectedHex(hash, data.subarray(0, 2600)));
  });

  test('many and packed', () => {
    expectBatches(hash, undefined, (bytes) => expectedHex(hash, bytes));
  });

  test('many, at every count around the lanes and past one native call', () => {
    const messages = range(600).map((i) => data.subarray(i, i + ((i * 37) % 400)));
    const expected = messages.map((each) => hex(hash(each)));
    for (const count of [...range(35), ...around([256]), 600]) {
      expect(hash.many(messages.slice(0, count)).map(hex)).toEqual(expected.slice(0, count));
    }
  });

  test('HMAC, with keys around the block length', () => {
    const name = hash.name.startsWith('shake') ? undefined : nodeName(hash);
    for (const length of [0, 20, ...around([hash.blockLength]), 300]) {
      const key = data.subarray(7, 7 + length);
      const bytes = data.subarray(0, 5 * length);
      const expected = name
        ? createHmac(name, key).update(bytes).digest()
        : nobleHmac(noble[hash.name], key, bytes);
      const mac = hmac(hash, key);
      expect(hex(mac(bytes))).toBe(hex(expected));
      expect(hex(feed(mac.create(), bytes, [3, 70]).finish())).toBe(hex(expected));
    }
    const mac = hmac(hash, data.subarray(0, 32));
    expectBatches(mac, undefined, (bytes) => hex(mac(bytes)));
  });

  test('HKDF', () => {
    check(
      [message(100), message(300), message(400), fc.nat(300)],
      (secret, salt, info, length) => {
        const expected = nobleHkdf(noble[hash.name], secret, salt, info, length);
        expect(hex(hkdf(hash, secret, { salt, info, length }))).toBe(hex(expected));
      },
      5,
    );
  });
});

test('HKDF at its longest, and with no options', () => {
  const secret = data.subarray(0, 32);
  expect(hex(hkdf(sha256, secret, { length: 8160 }))).toBe(
    hex(hkdfSync('sha256', secret, '', '', 8160)),
  );
  expect(hex(hkdf(sha512, secret))).toBe(hex(hkdfSync('sha512', secret, '', '', 64)));
});

test('agrees with libsodium', () => {
  check([message(2000), exactly(32), fc.integer({ min: 16, max: 64 })], (bytes, key, length) => {
    expect(hex(sha256(bytes))).toBe(hex(sodium.crypto_hash_sha256(bytes)));
    expect(hex(sha512(bytes))).toBe(hex(sodium.crypto_hash_sha512(bytes)));
    expect(hex(hmac(sha256, key)(bytes))).toBe(hex(sodium.crypto_auth_hmacsha256(bytes, key)));
    expect(hex(blake2b(bytes, { length, key }))).toBe(
      hex(sodium.crypto_generichash(length, bytes, key)),
    );
  });
});

test.each([[blake2b], [blake2s]])('BLAKE2 with any key and length', (hash) => {
  const size = fc.integer({ min: 1, max: hash.outputLength });
  check(
    [fc.oneof(message(1), message(400)), size, size, fc.boolean()],
    (bytes, length, keyLength, keyed) => {
      const options = keyed ? { length, key: data.subarray(9, 9 + keyLength) } : { length };
      const expected = hex(viaNoble(hash, bytes, options));
      expect(hex(hash(bytes, options))).toBe(expected);
      expect(hex(hash.create(options).update(bytes).finish())).toBe(expected);
      expect(hash.many([bytes, bytes], options).map(hex)).toEqual([expected, expected]);
    },
    100,
  );
});

describe.each([blake2b, blake2s].map((hash) => [hash.name, hash]))('%s batches', (_, hash) => {
  const key = data.subarray(9, 40);

  test.each([{ length: 1 }, { length: 21 }, { key }, { key, length: 30 }])('%#', (options) => {
    expectBatches(hash, options, (bytes) => hex(viaNoble(hash, bytes, options)));
  });

  test("with empty messages, for which the key's block is the last", () => {
    const messages = range(50).map((i) => data.subarray(0, (i % 3) * hash.blockLength));
    expect(hash.many(messages, { key }).map(hex)).toEqual(
      messages.map((each) => hex(viaNoble(hash, each, { key }))),
    );
  });
});

describe.each([shake128, shake256, blake3].map((hash) => [hash.name, hash]))(
  '%s output',
  (_, hash) => {
    test('has any length, squeezed in any steps', () => {
      check(
        [message(3000), fc.array(fc.oneof(fc.nat(200), fc.nat(2500)), { minLength: 1 })],
        (bytes, steps) => {
          const length = steps.reduce((a, b) => a + b);
          const expected = hex(viaNoble(hash, bytes, { length }));
          const hasher = hash.create().update(bytes);
          expect(steps.map((step) => hex(hasher.squeeze(step))).join('')).toBe(expected);
          expect(hex(hash(bytes, { length }))).toBe(expected);
        },
      );
    });

    test.each([0, 5, 33, 64, 200])('of %i bytes in batches', (length) => {
      expectBatches(hash, { length }, (bytes) => hex(hash(bytes, { length })));
    });
  },
);

describe('BLAKE3', () => {
  test('lengths around chunks, lanes and groups', () => {
    expectLengths(
      blake3,
      around([...range(35).slice(1), 48, 64, 256, 257, 513].map((chunks) => chunks * 1024)),
    );
  });

  test('long input, however it is split', () => {
    const cut = fc.oneof(
      fc.nat(),
      fc.nat(1000).map((chunks) => chunks * 1024),
    );
    const expected = expectedHex(blake3, data);
    check([fc.array(cut)], (cuts) => {
      expect(hex(feed(blake3.create(), data, cuts).finish())).toBe(expected);
    });
  });

  test.each([[{ key: data.subarray(0, 32) }], [{ context: data.subarray(0, 1500) }]])(
    'keyed and deriving',
    (options) => {
      check(
        [message(70_000)],
        (bytes) => {
          expect(hex(blake3(bytes, options))).toBe(hex(viaNoble(blake3, bytes, options)));
        },
        10,
      );
      expectBatches(blake3, options, (bytes) => hex(blake3(bytes, options)));
    },
  );

  test('batches of trees of every shape', () => {
    const messages = range(70).flatMap((chunks) => [
      data.subarray(0, chunks * 1024),
      data.subarray(1, chunks * 1031),
    ]);
    expect(blake3.many(messages).map(hex)).toEqual(messages.map((each) => hex(blake3(each))));
  });

  test('on several threads', async () => {
    const long = Buffer.concat([data, data, data, data]);
    for (const length of [2 << 20, (2 << 20) + 1, 4 << 20, long.length]) {
      const options = { key: data.subarray(0, 32), length: 100 };
      const bytes = long.subarray(0, length);
      expect(hex(await blake3.async(bytes, options))).toBe(hex(blake3(bytes, options)));
    }
  });
});
