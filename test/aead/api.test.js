import { constants } from 'node:buffer';
import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import * as exported from 'hagane/aead';
import { describe, expect, test } from 'vitest';
import { openedLength, sealedLength } from '../../dist/aead/arguments.js';
import { scratch } from '../../dist/native/addon.js';
import { nativeAead } from '../../dist/native/aead.js';
import { allocateState } from '../../dist/native/state.js';
import { detachedBytes, seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { ciphers, expectBytes } from './oracles.js';

// Through the scratch area, with each of its two ways of wiping, then handed over without a copy.
const LENGTHS = [0, 20, 200, 700, 5000];
const aad = seededBytes(13, 3);

function flipped(bytes, bit) {
  const copy = Uint8Array.from(bytes);
  copy[bit >> 3] ^= 1 << (bit & 7);
  return copy;
}

test('the exports and their lengths, through require too', () => {
  const lengths = (module) =>
    Object.values(module).map((f) => [f.name, f.keyLength, f.nonceLength, f.tagLength].join(' '));
  const expected = [
    'aes128gcm 16 12 16',
    'aes256gcm 32 12 16',
    'chacha20poly1305 32 12 16',
    'xchacha20poly1305 32 24 16',
  ];
  expect(lengths(exported).sort()).toEqual(expected);
  expect(lengths(createRequire(import.meta.url)('hagane/aead')).sort()).toEqual(expected);
});

describe.each(ciphers)('$name', ({ name, aead, oracles: [oracle], key, nonce }) => {
  const cipher = aead(key);

  describe.each(LENGTHS)('%i bytes', (length) => {
    const plaintext = seededBytes(length, 4);
    const sealed = new Uint8Array(oracle(key, nonce, plaintext, aad));

    test('results are plain arrays with memory of their own', () => {
      const results = [cipher.seal(nonce, plaintext, aad), cipher.open(nonce, sealed, aad)];
      expect(results).toStrictEqual([sealed, plaintext]);
      for (const result of results) expect(result.buffer.byteLength).toBe(result.length);
      expectBytes(cipher.seal(nonce, plaintext), oracle(key, nonce, plaintext, new Uint8Array(0)));
    });

    test('in place, the returned lengths are the bytes written', () => {
      const memory = new Uint8Array(length + 20);
      memory.set(plaintext);
      expect(cipher.sealInto(memory, nonce, memory.subarray(0, length), aad)).toBe(length + 16);
      expectBytes(memory.subarray(0, length + 16), sealed);
      expect(cipher.openInto(memory, nonce, memory.subarray(0, length + 16), aad)).toBe(length);
      expectBytes(memory.subarray(0, length), plaintext);
    });

    test('the nonce and the associated data may lie in the output', () => {
      for (const extra of [aad, seededBytes(2000)]) {
        const out = new Uint8Array(length + 2100);
        out.set(extra);
        const [ownNonce, ownAad] = [out.subarray(0, nonce.length), out.subarray(0, extra.length)];
        const expected = oracle(key, ownNonce, plaintext, ownAad);
        expectBytes(out.subarray(0, cipher.sealInto(out, ownNonce, plaintext, ownAad)), expected);
      }
    });

    test('any change fails, and leaves zeros where the plaintext would be', () => {
      const bits = (bytes) => Array.from({ length: bytes.length * 8 }, (_, bit) => bit);
      const someBits = bits(sealed).filter((bit) => bit >= length * 8 || bit % 397 === 0);
      const forgeries = [
        ...someBits.map((bit) => [cipher, nonce, flipped(sealed, bit), aad]),
        ...bits(nonce).map((bit) => [cipher, flipped(nonce, bit), sealed, aad]),
        ...bits(aad).map((bit) => [cipher, nonce, sealed, flipped(aad, bit)]),
        [aead(flipped(key, key.length * 8 - 1)), nonce, sealed, aad],
        [cipher, nonce, sealed, undefined],
        [cipher, nonce, sealed, Uint8Array.of(...aad, 0)],
      ];
      const wiped = new Uint8Array(length + 3).fill(7, length);
      for (const [opener, ...args] of forgeries) {
        const out = new Uint8Array(length + 3).fill(7);
        expectError(() => opener.openInto(out, ...args), Error, 'AUTH');
        expectBytes(out, wiped);
      }
      expectError(() => cipher.open(nonce, sealed), Error, 'AUTH', /authentication failed/);
    });

    test('a short output is refused untouched', () => {
      const out = new Uint8Array(length + 15);
      const message = `out must be at least ${length + 16} bytes long; got ${length + 15}`;
      expectError(
        () => cipher.sealInto(out, nonce, plaintext),
        RangeError,
        'INVALID_LENGTH',
        message,
      );
      if (length > 0) {
        const open = () => cipher.openInto(out.subarray(16), nonce, sealed, aad);
        expectError(open, RangeError, 'INVALID_LENGTH');
      }
      expectBytes(out, new Uint8Array(length + 15));
    });

    test('every kind of bytes serves as every argument', () => {
      const inside = (bytes, Memory = ArrayBuffer) => {
        const buffer = new Memory(bytes.length + 8);
        new Uint8Array(buffer).set(bytes, 4);
        return [buffer, 4, bytes.length];
      };
      class Liar extends Uint8Array {
        get length() {
          return 1 << 20;
        }
        set() {
          throw new Error("a subclass's own method was called");
        }
      }
      const kinds = [
        (bytes) => Uint8Array.from(bytes).buffer,
        (bytes) => Buffer.from(...inside(bytes)),
        (bytes) => new DataView(...inside(bytes)),
        (bytes) => new Int8Array(...inside(bytes, SharedArrayBuffer)),
        (bytes) => new Liar(...inside(bytes)),
        (bytes) => runInNewContext('Uint8Array.from(bytes)', { bytes }),
      ];
      for (const as of kinds) {
        const other = aead(as(key));
        const out = as(new Uint8Array(length + 16));
        other.sealInto(out, as(nonce), as(plaintext), as(aad));
        expectBytes(other.open(as(nonce), out, as(aad)), plaintext);
        expectBytes(other.seal(as(nonce), as(plaintext), as(aad)), sealed);
      }
    });

    if (length === 0) return;

    test('partial overlap throws, and touching does not', () => {
      const start = length + 16;
      const memory = new Uint8Array(3 * start);
      for (const [method, input, output] of [
        ['sealInto', plaintext, sealed],
        ['openInto', sealed, plaintext],
      ]) {
        memory.set(input, start);
        const source = memory.subarray(start, start + input.length);
        const at = (shift) => cipher[method](memory.subarray(start + shift), nonce, source, aad);
        for (const shift of [1 - output.length, -1, 1, input.length - 1]) {
          expectError(() => at(shift), RangeError, 'OVERLAP', `at offset ${shift}`);
        }
        for (const shift of [-output.length, input.length]) {
          expectBytes(memory.subarray(start + shift, start + shift + at(shift)), output);
        }
      }
    });

    test('no plaintext stays in the scratch area', () => {
      const text = new Uint8Array(length).fill(0x5c);
      scratch.fill(0);
      const message = cipher.seal(nonce, text);
      expect(Buffer.from(scratch).includes(text.subarray(0, 4))).toBe(false);
      cipher.open(nonce, message);
      expect(scratch.subarray(1024, 1024 + length).includes(0x5c)).toBe(false);
    });
  });

  test('wrong types, detached memory and wrong sizes name their argument', () => {
    const text = new Uint8Array(32);
    const calls = [
      ['key', (value) => aead(value)],
      ['nonce', (value) => cipher.seal(value, text)],
      ['nonce', (value) => cipher.openInto(text, value, text)],
      ['plaintext', (value) => cipher.seal(nonce, value)],
      ['sealed', (value) => cipher.open(nonce, value)],
      ['aad', (value) => cipher.seal(nonce, text, value)],
      ['out', (value) => cipher.sealInto(value, nonce, text)],
    ];
    for (const [argument, call] of calls) {
      const start = new RegExp(`^${argument} must be`);
      for (const value of [null, 12, [1, 2], { length: 12 }, new Proxy(text, {})]) {
        expectError(() => call(value), TypeError, 'INVALID_TYPE', start);
      }
      // Text is no key, so that error must not suggest it.
      const hint = argument === 'key' ? 'fromHex()' : 'utf8()';
      const error = expectError(() => call('hunter2'), TypeError, 'INVALID_TYPE', hint);
      expect(error.message).not.toContain('hunter2');
      expectError(() => call(detachedBytes()), TypeError, 'DETACHED', start);
    }

    const wrongSize = (call, message) => expectError(call, RangeError, 'INVALID_LENGTH', message);
    for (const size of [0, 15, 25, 33]) {
      const bytes = new Uint8Array(size);
      wrongSize(() => aead(bytes), `key must be ${key.length} bytes long; got ${size}`);
      wrongSize(
        () => cipher.seal(bytes, text),
        `nonce must be ${nonce.length} bytes long; got ${size}`,
      );
    }
    wrongSize(
      () => cipher.open(nonce, new Uint8Array(15)),
      'sealed must be at least 16 bytes long',
    );
  });

  test("a message past the cipher's limit is refused", () => {
    const facts = nativeAead[name];
    expect(facts.maxLength).toBe(name.startsWith('aes') ? 2 ** 36 - 32 : 2 ** 38 - 64);
    // Node 20 has no array that long, so the checks meet a smaller limit.
    const small = { ...facts, maxLength: 100 };
    expect(sealedLength(small, new Uint8Array(100))).toBe(116);
    expect(openedLength(small, new Uint8Array(116))).toBe(100);
    const seal = () => sealedLength(small, new Uint8Array(101));
    expectError(seal, RangeError, 'INVALID_LENGTH', 'plaintext must be at most 100 bytes long');
    const open = () => openedLength(small, new Uint8Array(117));
    expectError(open, RangeError, 'INVALID_LENGTH', 'sealed must be at most 116 bytes long');
  });

  test('the key is copied, hidden, and wiped by clear() alone', () => {
    const mine = Uint8Array.from(key);
    let before, own, after;
    do {
      before = allocateState(16);
      own = aead(mine);
      after = allocateState(16);
    } while (before.buffer !== after.buffer);
    const neighbour = aead(key);
    const state = new Uint8Array(after.buffer).subarray(before.offset + 16, after.offset);
    mine.fill(0);

    const expected = oracle(key, nonce, aad);
    expectBytes(own.seal(nonce, aad), expected);
    expect(inspect(own, { showHidden: true, depth: null })).toBe('Cipher {}');
    expect(JSON.stringify(own)).toBe('{}');
    expect(state.some(Boolean)).toBe(true);

    own.clear();
    own.clear();
    expect(state.some(Boolean)).toBe(false);
    expectBytes(neighbour.seal(nonce, aad), expected);
    for (const method of ['seal', 'open']) {
      expectError(() => own[method](nonce, expected), Error, 'CLEARED');
      expectError(
        () => own[`${method}Into`](new Uint8Array(99), nonce, expected),
        Error,
        'CLEARED',
      );
    }
  });
});

// The pages are never touched, so this takes no memory.
test.runIf(constants.MAX_LENGTH === 2 ** 32)('a sealed message must fit one array', () => {
  const { aead, key, nonce } = ciphers[0];
  const seal = () => aead(key).seal(nonce, new Uint8Array(2 ** 32 - 15));
  expectError(seal, RangeError, 'INVALID_LENGTH', `at most ${2 ** 32 - 16} bytes`);
});
