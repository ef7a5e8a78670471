import { createCipheriv } from 'node:crypto';
import { runInNewContext } from 'node:vm';
import {
  concatBytes,
  equalBytes,
  fromHex,
  pkcs7,
  randomBytes,
  toHex,
  utf8,
  wipe,
} from 'hagane/bytes';
import { describe, expect, test } from 'vitest';
import { detachedBytes, hex, seededBytes, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { runModule } from '../support/process.js';

describe('hex', () => {
  test.each([0, 1, 32, 64, 65, 5000])('%i bytes go both ways', (length) => {
    const bytes = seededBytes(length);
    expect(toHex(bytes)).toBe(hex(bytes));
    expect(fromHex(hex(bytes))).toStrictEqual(bytes);
    expect(fromHex(hex(bytes)).buffer.byteLength).toBe(length);
  });

  test('case and prefix', () => {
    expect(toHex(unhex('0aff'), { upper: true, prefix: true })).toBe('0x0AFF');
    expect(fromHex('0X0aFf')).toEqual(unhex('0aff'));
  });

  test.each([
    ['0xag', /"g" at position 3$/],
    ['a\u0161', /U\+0161/],
    ['ab\r\n', /position 2 \(U\+000D\).*trim\(\)/],
    ['\ufeffab', /position 0 \(U\+FEFF\).*trim\(\)/],
  ])('names the stray character in %j', (text, message) => {
    expectError(() => fromHex(text), TypeError, 'INVALID_HEX', message);
  });

  test('refuses half a byte', () => {
    expectError(() => fromHex('abc'), RangeError, 'INVALID_LENGTH', /got 3/);
  });
});

test('equalBytes compares the bytes of any views', () => {
  expect(equalBytes(Uint16Array.of(0x0101), unhex('0101').buffer)).toBe(true);
  expect(equalBytes(unhex('0101'), unhex('0100'))).toBe(false);
  expect(equalBytes(unhex('01'), unhex('0100'))).toBe(false);
});

test('concatBytes joins any views into memory of its own', () => {
  const foreign = runInNewContext('Uint8Array.of(4)');
  const joined = concatBytes(Buffer.from([1]), new DataView(unhex('000203').buffer, 1), foreign);
  expect(joined).toStrictEqual(unhex('01020304'));
  expect(joined.buffer.byteLength).toBe(4);
  expect(concatBytes()).toStrictEqual(new Uint8Array(0));
  const long = seededBytes(9000);
  expect(concatBytes(long.subarray(0, 10), long.subarray(10))).toStrictEqual(long);
  expectError(() => concatBytes(joined, 'text'), TypeError, 'INVALID_TYPE', /utf8/);
});

test('randomBytes fills new memory', () => {
  const bytes = randomBytes(100_000);
  expect(new Set(bytes.subarray(-10_000)).size).toBe(256);
  expect(hex(randomBytes(16))).not.toBe(hex(randomBytes(16)));
  expect(randomBytes(16).buffer.byteLength).toBe(16);
  expect(randomBytes(0)).toStrictEqual(new Uint8Array(0));
  for (const length of [-1, 0.5, 2 ** 31]) {
    expectError(() => randomBytes(length), RangeError, 'OUT_OF_RANGE');
  }
});

test('wipe clears the view and nothing around it', () => {
  const bytes = unhex('01020304');
  wipe(new DataView(bytes.buffer, 1, 2));
  expect(hex(bytes)).toBe('01000004');
  expectError(() => wipe('secret'), TypeError, 'INVALID_TYPE');
  expectError(() => wipe(detachedBytes()), TypeError, 'DETACHED');
});

test('lost memory is still refused once V8 has optimised the check', () => {
  const source = `
    import { equalBytes } from 'hagane/bytes';
    const resizable = (length) => new ArrayBuffer(length, { maxByteLength: 64 });
    const [empty, detached, shrunk] = [resizable(0), new ArrayBuffer(8), resizable(8)].map(
      (buffer) => new Uint8Array(buffer, 0, buffer.byteLength),
    );
    structuredClone(detached.buffer, { transfer: [detached.buffer] });
    shrunk.buffer.resize(4);
    const outcomes = new Set();
    for (let round = 0; round < 1000; round++) {
      for (let i = 0; i < 50; i++) equalBytes(empty, empty);
      for (const lost of [detached, shrunk]) {
        try {
          outcomes.add(equalBytes(lost, empty));
        } catch (error) {
          outcomes.add(error.code);
        }
      }
    }
    console.log(...outcomes);`;
  const printed = runModule(source, { nodeFlags: ['--no-concurrent-recompilation'] });
  expect(printed).toBe('ERR_HAGANE_DETACHED\n');
});

test.each(['', 'abc', 'héllo', '😀', '\ud800', 'a'.repeat(65)])('utf8(%j)', (text) => {
  expect(utf8(text)).toStrictEqual(new Uint8Array(Buffer.from(text)));
});

describe('pkcs7', () => {
  test('pads as OpenSSL does, and takes the padding off again', () => {
    const encrypt = (bytes, autoPadding) => {
      const cipher = createCipheriv('aes-128-ecb', seededBytes(16), null).setAutoPadding(
        autoPadding,
      );
      return hex(cipher.update(bytes)) + hex(cipher.final());
    };
    for (let length = 0; length <= 33; length++) {
      const bytes = seededBytes(length);
      const padded = pkcs7.pad(bytes, 16);
      expect(encrypt(padded, false)).toBe(encrypt(bytes, true));
      expect(pkcs7.unpad(Buffer.from(padded), 16)).toStrictEqual(bytes);
    }
  });

  test('the smallest and largest blocks', () => {
    expect(hex(pkcs7.pad(unhex('aa'), 1))).toBe('aa01');
    expect(pkcs7.unpad(new Uint8Array(255).fill(255), 255)).toHaveLength(0);
    for (const size of [0, 256]) {
      expectError(() => pkcs7.pad(unhex('aa'), size), RangeError, 'OUT_OF_RANGE');
    }
  });

  test('every fault in the padding gives the same error', () => {
    const messages = ['01020300', '05050505', '01010302', '03040404', '0505050505050505'].map(
      (text) =>
        expectError(() => pkcs7.unpad(unhex(text), 4), TypeError, 'INVALID_PADDING').message,
    );
    expect(new Set(messages).size).toBe(1);
    expectError(() => pkcs7.unpad(unhex(''), 4), RangeError, 'INVALID_LENGTH');
    expectError(() => pkcs7.unpad(unhex('010101'), 4), RangeError, 'INVALID_LENGTH');
  });
});
