import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import * as digest from 'hagane/digest';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../dist/native/addon.js';
import { detachedBytes, hex, seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { expectedHex } from './oracles.js';

const {
  blake2b,
  blake2s,
  blake3,
  Digest,
  getHash,
  hashes,
  hkdf,
  hmac,
  sha256,
  sha512,
  shake128,
  shake256,
} = digest;
const HELLO = 'b94d27b9934d3e08a52e52d7da7dabfac484efe37a5380ee9088f7ace2efcde9';
const data = seededBytes(4096);
const key = data.subarray(0, 32);

describe('a digest', () => {
  const hello = sha256.text('hello world');

  test('takes the encodings of a Buffer', () => {
    expect(hello.toString('base64')).toBe('uU0nuZNNPgilLlLX2n2r+sSE7+N6U4DukIj3rOLvzek=');
    for (const digest of [hello, ...[0, 100].map((length) => shake256(data, { length }))]) {
      for (const encoding of ['hex', 'base64url', 'BASE64', 'latin1'])
        expect(digest.toString(encoding)).toBe(Buffer.from(digest).toString(encoding));
    }
    expectError(() => hello.toString('base32'), TypeError, 'INVALID_OPTION', /got "base32"/);
    expectError(() => hello.toString(16), TypeError, 'INVALID_TYPE', /^encoding/);
  });

  test('prints, and turns to JSON, as hex', () => {
    expect([String(hello), `${hello}`, inspect(hello), hello.toHex()]).toEqual(
      Array(4).fill(HELLO),
    );
    expect(JSON.stringify({ hello })).toBe(`{"hello":"${HELLO}"}`);
    expect(hello.toHex({ upper: true, prefix: true })).toBe(`0x${HELLO.toUpperCase()}`);
    expect(String(shake256(data, { length: 100 }))).toBe(
      hex(shake256.create().update(data).squeeze(100)),
    );
  });

  test('is bytes, in memory of its own', () => {
    expect(hello).toBeInstanceOf(Uint8Array);
    expect(hex(sha256(hello))).toBe(
      'bc62d4b80d9e36da29c16c5d4d9f11731f36052c72401a76c23c0fb5a9b74423',
    );
    for (const each of [
      hello,
      ...sha256.many([data, key]),
      sha256.create().finish(),
      hkdf(sha256, key),
    ]) {
      expect(each.buffer.byteLength).toBe(32);
    }
  });

  test('has parts that are plain arrays', () => {
    const parts = [
      hello.slice(12),
      hello.subarray(1),
      hello.map((x) => x),
      hkdf(sha256, key),
      blake3.create().squeeze(9),
    ];
    for (const part of parts) expect(part.constructor).toBe(Uint8Array);
  });

  test('compares with any bytes', () => {
    expect(hello.equals(Buffer.from(HELLO, 'hex'))).toBe(true);
    expect(hello.equals(hello.subarray(1))).toBe(false);
    for (let i = 0; i < 32; i++) expect(hello.equals(hello.with(i, hello[i] ^ 0x80))).toBe(false);
    expectError(() => hello.equals(HELLO), TypeError, 'INVALID_TYPE');
  });

  test('comes from hex of exactly its length', () => {
    for (const text of [HELLO, `0x${HELLO}`, `0X${HELLO.toUpperCase()}`]) {
      expect(sha256.fromHex(text)).toBeInstanceOf(Digest);
      expect(String(sha256.fromHex(text))).toBe(HELLO);
    }
    expect(String(blake2b.fromHex(HELLO, { length: 32 }))).toBe(HELLO);
    expectError(
      () => sha512.fromHex(HELLO),
      RangeError,
      'INVALID_LENGTH',
      /128 hex digits long; got 64/,
    );
    expectError(
      () => sha256.fromHex(`${HELLO.slice(1)}g`),
      TypeError,
      'INVALID_HEX',
      /"g" at position 63/,
    );
  });
});

describe('input', () => {
  const mac = hmac(sha256, key);
  const entryPoints = {
    call: (input) => sha256(input),
    options: (input) => blake2b(input, { length: 32 }),
    into: (input) => sha256.into(new Uint8Array(32), input),
    many: (input) => sha256.many([key, input]),
    packed: (input) => sha256.packed(input, 8),
    update: (input) => sha256.create().update(input).finish(),
    mac: (input) => mac(input),
    macKey: (input) => hmac(sha256, input)(key),
    context: (input) =>
      typeof input === 'string' || input === undefined
        ? sha256(input)
        : blake3(key, { context: input }),
    secret: (input) => hkdf(sha256, input),
  };

  describe.each(Object.entries(entryPoints))('%s', (_, use) => {
    test.each([16, 1024])('takes %i bytes in any form, at their own offset', (length) => {
      const bytes = data.slice(8, 8 + length);
      const shared = new SharedArrayBuffer(length);
      new Uint8Array(shared).set(bytes);
      const foreign = runInNewContext(`new Uint8Array(${length})`);
      foreign.set(bytes);
      const forms = [
        Buffer.from(data.buffer, 8, length),
        new DataView(data.buffer, 8, length),
        new Float64Array(data.buffer, 8, length / 8),
        new Uint8ClampedArray(data.buffer, 8, length),
        bytes.buffer,
        shared,
        new Int16Array(shared),
        foreign,
        foreign.buffer,
      ];
      for (const form of forms) expect(use(form)).toEqual(use(bytes));
    });

    test('refuses what is not bytes', () => {
      const fakes = [
        Object.create(Uint8Array.prototype),
        new Proxy(key, {}),
        { byteLength: 8, [Symbol.toStringTag]: 'ArrayBuffer' },
      ];
      for (const value of [undefined, null, 7, 7n, [1, 2], {}, Symbol(), () => {}, ...fakes]) {
        expectError(() => use(value), TypeError, 'INVALID_TYPE', /must be bytes.*; got /);
      }
      expect(
        expectError(() => use('hunter2'), TypeError, 'INVALID_TYPE', /text\(\)|utf8\(\)/).message,
      ).not.toContain('hunter2');
    });

    test('refuses memory that has gone', () => {
      const buffer = new ArrayBuffer(32, { maxByteLength: 32 });
      const beyond = new Uint8Array(buffer, 16, 16);
      buffer.resize(8);
      const moved = new ArrayBuffer(8);
      const view = new DataView(moved);
      structuredClone(moved, { transfer: [moved] });
      for (const value of [detachedBytes(), moved, view, beyond])
        expectError(() => use(value), TypeError, 'DETACHED');
    });
  });

  test('an empty buffer is the empty message', () => {
    for (const empty of [new Uint8Array(0), new ArrayBuffer(0), new DataView(data.buffer, 5, 0)]) {
      expect(hex(sha256(empty))).toBe(expectedHex(sha256, new Uint8Array(0)));
    }
  });

  test('text is UTF-8, at any length', () => {
    const texts = [
      '',
      'héllo',
      'a\0b',
      '鋼😀',
      'lone \ud800',
      '鋼'.repeat(32768),
      '鋼'.repeat(32769),
      'x'.repeat(200_000),
    ];
    for (const text of texts) {
      expect(hex(sha256.text(text))).toBe(expectedHex(sha256, Buffer.from(text)));
      expect(hex(sha256.create().updateText(text).finish())).toBe(hex(sha256.text(text)));
    }
    expectError(
      () => sha256.text(key),
      TypeError,
      'INVALID_TYPE',
      /must be a string; got a Uint8Array/,
    );
  });

  test('a hash serves as a callback', () => {
    expect([key, data].map(sha256)).toEqual([sha256(key), sha256(data)]);
    expect(['a', 'b'].map(blake3.text)).toEqual([blake3.text('a'), blake3.text('b')]);
  });

  test('a getter that hashes does not disturb the call that reads it', () => {
    const options = {
      get length() {
        return sha512(data).length / 2;
      },
    };
    expect(blake2b(key, options)).toEqual(blake2b(key, { length: 32 }));
    const messages = {
      *[Symbol.iterator]() {
        yield key;
        yield sha512(key);
      },
    };
    expect(sha256.many(messages)).toEqual([sha256(key), sha256(sha512(key))]);
  });
});

describe('output into memory', () => {
  test.each([
    [sha256, undefined],
    [shake128, { length: 300 }],
    [blake3, { length: 2000 }],
  ])('touches only its own bytes, and may overlap', (hash, options) => {
    for (const size of [40, 3000]) {
      const expected = hash(data.subarray(0, size), options);
      const memory = data.slice();
      expect(hash.into(new DataView(memory.buffer, 3), memory.subarray(0, size), options)).toBe(
        expected.length,
      );
      expect(hex(memory)).toBe(
        hex(data.subarray(0, 3)) + hex(expected) + hex(data.subarray(3 + expected.length)),
      );
    }
  });

  test.each([0, 32, 2048])('packed may write over its input, from %i', (offset) => {
    const memory = data.slice();
    const digests = sha256.packed(memory, 64, memory.subarray(offset));
    expect(digests.byteOffset).toBe(offset);
    expect(digests).toEqual(sha256.packed(data, 64));
  });

  test('a short one is refused, and a hasher goes on', () => {
    const out = new Uint8Array(31);
    const hasher = sha256.create();
    expectError(
      () => sha256.into(out, key),
      RangeError,
      'INVALID_LENGTH',
      /at least 32 bytes long; got 31/,
    );
    expectError(() => sha256.packed(key, 32, out), RangeError, 'INVALID_LENGTH');
    expectError(() => hasher.finishInto(out), RangeError, 'INVALID_LENGTH');
    expect(String(hasher.updateText('hello world').finish())).toBe(HELLO);
  });
});

test('bad batches are refused', () => {
  expect(sha256.many([])).toEqual([]);
  expect(sha256.packed(new Uint8Array(0), 8)).toHaveLength(0);
  for (const value of [key, 'ab', 5, null])
    expectError(() => sha256.many(value), TypeError, 'INVALID_TYPE', /^messages must/);
  expectError(() => sha256.many([key, 'a']), TypeError, 'INVALID_TYPE', /^messages\[1\]/);
  expectError(() => sha256.packed(key, 5), RangeError, 'INVALID_LENGTH', /multiple of 5/);
  for (const size of [0, -1, 1.5, NaN])
    expectError(() => sha256.packed(key, size), RangeError, 'OUT_OF_RANGE');
  expectError(() => sha512.packed(new Uint8Array(1 << 25), 1), RangeError, 'OUT_OF_RANGE');
});

test('no option goes unnoticed', () => {
  for (const [hash, options] of [
    [sha256, { key }],
    [sha256, { length: 16 }],
    [blake2b, { dkLen: 32 }],
    [blake2s, { context: 'a' }],
    [blake3, { key, context: 'a' }],
    [hmac(blake3, key), { length: 8 }],
  ]) {
    expectError(() => hash(data, options), TypeError, 'INVALID_OPTION');
  }
  for (const options of [key, 'hex', 32, null])
    expectError(() => blake2b(data, options), TypeError, 'INVALID_TYPE');
  for (const [hash, length] of [
    [blake2b, 0],
    [blake2b, 65],
    [blake2s, 33],
    [blake3, -1],
    [shake128, 0.5],
    [shake256, 2 ** 31],
  ]) {
    expectError(() => hash(data, { length }), RangeError, 'OUT_OF_RANGE');
  }
  for (const [hash, size] of [
    [blake2b, 65],
    [blake2s, 33],
    [blake3, 31],
    [blake3, 0],
  ]) {
    expectError(() => hash(data, { key: new Uint8Array(size) }), RangeError, 'INVALID_LENGTH');
  }
  expectError(() => hkdf(sha256, key, { length: 8161 }), RangeError, 'OUT_OF_RANGE');
  expectError(() => hkdf(sha256, key, { salt: 'salt' }), TypeError, 'INVALID_TYPE');
  expectError(() => hkdf(sha256, key, { size: 8 }), TypeError, 'INVALID_OPTION');
  for (const hash of ['sha256', () => {}, hmac(sha256, key)])
    expectError(() => hmac(hash, key), TypeError, 'INVALID_TYPE');
});

describe('a hasher', () => {
  test('ends with finish, until reset', () => {
    const hasher = blake2b.create({ key, length: 20 }).update(data);
    const out = new Uint8Array(20);
    expect(hasher.finish()).toEqual(blake2b(data, { key, length: 20 }));
    expect(hasher.finishInto(out)).toBe(20);
    expect(hex(out)).toBe(hex(hasher.finish()));
    expectError(() => hasher.update(key), Error, 'FINISHED', /reset\(\)/);
    expectError(() => hasher.clone().updateText(''), Error, 'FINISHED');
    expect(hasher.reset().update(key).finish()).toEqual(blake2b(key, { key, length: 20 }));
  });

  test('either finishes or squeezes', () => {
    const hasher = shake256.create().update(data);
    hasher.squeeze(10);
    expect(hasher.clone().squeeze(200)).toEqual(hasher.squeeze(200));
    expectError(() => hasher.update(key), Error, 'FINISHED');
    expectError(() => hasher.finish(), Error, 'FINISHED');
    hasher.reset().finish();
    expectError(() => hasher.squeeze(1), Error, 'FINISHED');
    for (const hash of [sha256, blake2b, hmac(blake3, key)])
      expectError(() => hash.create().squeeze(1), TypeError, 'NOT_EXTENDABLE');
  });

  test('cannot be used after clear, which spares its clones', () => {
    const hasher = blake3.create({ key });
    const clone = hasher.clone();
    hasher.clear();
    hasher.clear();
    for (const [method, argument] of [
      ['update', key],
      ['finish'],
      ['squeeze', 1],
      ['clone'],
      ['reset'],
    ]) {
      expectError(() => hasher[method](argument), Error, 'CLEARED');
    }
    expect(clone.reset().update(data).finish()).toEqual(blake3(data, { key }));
  });
});

describe('secrets', () => {
  test('a MAC copies its key, and clear() ends it but not its hashers', () => {
    const own = key.slice();
    const mac = hmac(sha256, own);
    const hasher = mac.create();
    own.fill(0);
    const expected = hmac(sha256, key)(data);
    expect(mac(data)).toEqual(expected);
    mac.clear();
    for (const use of [() => mac(data), () => mac.many([data]), () => mac.create()])
      expectError(use, Error, 'CLEARED');
    expect(hasher.reset().update(data).finish()).toEqual(expected);
  });

  test('do not print', () => {
    for (const holder of [hmac(sha256, key).create(), blake2b.create({ key }), hmac(sha256, key)]) {
      expect(inspect(holder, { showHidden: true, depth: 9, getters: true })).not.toMatch(
        /Buffer|Uint8|state/i,
      );
      expect(JSON.stringify(holder) ?? '{}').toBe('{}');
    }
  });

  test('do not stay in the scratch area', () => {
    const uses = [
      () => hmac(sha512, key)(key).toHex(),
      () => blake2b.text('secret', { key }),
      () => hkdf(sha256, key, { length: 70 }),
      () => sha256.into(new Uint8Array(32), key),
      () => sha512.many(Array(300).fill(key)),
      () => blake3.create({ key }).update(key).squeeze(9),
    ];
    for (const use of uses) {
      use();
      expect(scratch.findIndex((byte) => byte !== 0)).toBe(-1);
    }
  });
});

test('algorithms have names and sizes', () => {
  expect(hashes).toHaveLength(19);
  for (const hash of hashes) {
    expect(digest[hash.name]).toBe(hash);
    expect(hash(key)).toHaveLength(hash.outputLength);
  }
  const names = [
    'SHA-256',
    'sha512/256',
    'SHA3-256',
    'Keccak_256',
    'BLAKE2b',
    'blake2b512',
    'RIPEMD-160',
  ];
  expect(names.map((name) => getHash(name).name)).toEqual([
    'sha256',
    'sha512_256',
    'sha3_256',
    'keccak256',
    'blake2b',
    'blake2b',
    'ripemd160',
  ]);
  expect([shake128.outputLength, shake256.outputLength, sha512.blockLength]).toEqual([32, 64, 128]);
  for (const name of ['sha', '', 'constructor'])
    expectError(() => getHash(name), RangeError, 'UNKNOWN_ALGORITHM', /one of md5/);
  expectError(() => getHash(256), TypeError, 'INVALID_TYPE');
});

test('require() gives the same module', () => {
  expect(createRequire(import.meta.url)('hagane/digest').sha256).toBe(sha256);
});
