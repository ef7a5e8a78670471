import { runInNewContext } from 'node:vm';
import { Encoder } from 'cbor-x';
import fc from 'fast-check';
import { CborSimple, CborTag, decode, encode } from 'hagane/cbor';
import { describe, expect, test } from 'vitest';
import { detachedBytes, hex, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import { describeVectors, readVectors } from '../support/vectors.js';
import { otherForms, shortest } from './examples.js';

test.each(shortest)('%o is %s', (value, bytes) => {
  expect(hex(encode(value))).toBe(bytes);
  expect(decode(unhex(bytes))).toStrictEqual(value);
});

test.each(otherForms)('%o can be %s', (value, bytes) => {
  expect(decode(unhex(bytes))).toStrictEqual(value);
});

test('every half-precision fraction comes back as the same bits', () => {
  const wrong = [];
  for (let bits = 0; bits < 0x10000; bits++) {
    const bytes = Uint8Array.of(0xf9, bits >> 8, bits);
    const value = decode(bytes);
    if (!Number.isInteger(value) && !Number.isNaN(value) && hex(encode(value)) !== hex(bytes))
      wrong.push(bits);
  }
  expect(wrong).toEqual([]);
});

test('every date keeps its millisecond', () => {
  const times = fc.integer({ min: -8.64e15, max: 8.64e15 });
  const property = fc.property(times, (time) => decode(encode(new Date(time))).getTime() === time);
  fc.assert(property, { seed: 1, numRuns: 20_000 });
});

test('objects of other kinds and realms', () => {
  class Point {
    x = 1;
  }
  const foreign = runInNewContext(
    '[{ a: 1 }, new Map([[1, 2]]), new Date(0), Uint8Array.of(7).buffer]',
  );
  expect(hex(encode(foreign))).toBe('84a1616101a10102c1004107');
  const bare = Object.assign(Object.create(null), { x: 1 });
  expect(hex(encode([new Point(), bare, new DataView(unhex('000700').buffer, 1, 1), 1n]))).toBe(
    '84a1617801a1617801410701',
  );
});

test('what CBOR cannot hold is refused', () => {
  for (const value of [Symbol(), () => 1, new Set([1]), new Error('e'), /a/, Promise.resolve()]) {
    expectError(() => encode([value]), TypeError, 'INVALID_TYPE', /writeCbor/);
  }
  expectError(() => encode(new Date(NaN)), RangeError, 'OUT_OF_RANGE');
  expectError(() => encode('😀\ud800'), TypeError, 'INVALID_UTF8', /index 2/);
  expectError(() => encode(detachedBytes()), TypeError, 'DETACHED');
  expectError(() => new CborTag(-1, 0), RangeError, 'OUT_OF_RANGE');
  expectError(() => new CborTag(2n ** 64n, 0), RangeError, 'OUT_OF_RANGE');
  expectError(() => new CborSimple(24), RangeError, 'OUT_OF_RANGE');
});

test('a cycle is refused, and a repeat is not', () => {
  const cycle = { list: [] };
  cycle.list.push(new Map([[1, cycle]]));
  expectError(() => encode(cycle), TypeError, 'CBOR_CYCLE');
  const shared = [];
  expect(hex(encode([shared, shared]))).toBe('828080');
});

test('a container that changes while it is written is refused', () => {
  const map = new Map([[0, { writeCbor: (writer) => writer.writeValue(map.set(1, 1).size) }]]);
  const array = [{ writeCbor: (writer) => writer.writeValue(array.push(1)) }];
  for (const value of [map, array]) expectError(() => encode(value), RangeError, 'CBOR_LENGTH');
});

test.each([
  ['arrays', 1024, (inner) => [inner]],
  [
    'custom types',
    512,
    (inner) => ({ writeCbor: (w) => w.writeObject(() => w.writeField('a', inner)) }),
  ],
])('%s nest %i deep, which decode can read', (_, depth, wrap) => {
  let value = 0;
  for (let i = 0; i < depth; i++) value = wrap(value);
  const bytes = encode(value, { deterministic: true });
  expect(hex(encode(decode(bytes)))).toBe(hex(bytes));
  expectError(() => encode(wrap(value)), RangeError, 'LIMIT');
});

describe('deterministic', () => {
  const deterministic = (value) => hex(encode(value, { deterministic: true }));

  test('sorts keys by their bytes, as in RFC 8949 section 4.2.1', () => {
    const keys = [10, 100, -1, 'z', 'aa', [100], [-1], false];
    const map = new Map(keys.toReversed().map((key) => [key, null]));
    expect(deterministic(map)).toBe('a80af61864f620f6617af6626161f6811864f68120f6f4f6');
  });

  test('sorts at every depth, inside keys and tags too', () => {
    const unsorted = { b: 1, a: 2 };
    const value = [new Map([[unsorted, new CborTag(9, unsorted)]])];
    expect(deterministic(value)).toBe('81a1a2616102616201c9a2616102616201');
  });

  test('covers what a type writes for itself', () => {
    const long = 'x'.repeat(300);
    const custom = {
      writeCbor(writer) {
        writer.beginObject().writeName('b').beginText().writeChunk(long).writeChunk('y').endText();
        writer.writeName('a').beginArray().beginBytes().endBytes().endArray().endObject();
      },
    };
    expect(deterministic(custom)).toBe(hex(encode({ a: [unhex('')], b: `${long}y` })));
  });

  test('changes nothing else', () => {
    for (const [value, bytes] of shortest.filter(([, bytes]) => !bytes.startsWith('a2'))) {
      expect(deterministic(value)).toBe(bytes);
    }
  });

  test('gives the same bytes for any order of keys', () => {
    const entries = fc.uniqueArray(fc.tuple(fc.string(), fc.jsonValue()), {
      selector: ([key]) => key,
    });
    const property = fc.property(entries, (pairs) => {
      const bytes = deterministic(new Map(pairs));
      expect(deterministic(new Map(pairs.toReversed()))).toBe(bytes);
      expect(decode(unhex(bytes))).toEqual(Object.fromEntries(pairs));
    });
    fc.assert(property, { seed: 1 });
  });

  test('refuses keys that encode alike', () => {
    const map = new Map([
      [1, 0],
      [5, 0],
      [1n, 0],
    ]);
    expectError(() => deterministic(map), TypeError, 'CBOR_DUPLICATE_KEY');
  });
});

test('seeded values go both ways between us and cbor-x', () => {
  const cborX = new Encoder({ useRecords: false, tagUint8Array: false });
  // cbor-x drops the sign of -0, renames __proto__, and reads all 64-bit integers as bigints.
  const text = fc
    .string({ unit: 'grapheme', maxLength: 70 })
    .filter((name) => name !== '__proto__');
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.integer(),
      fc.double().filter((number) => !Number.isSafeInteger(number)),
      fc.float().filter((number) => !Number.isSafeInteger(number)),
      fc.bigInt({ min: 2n ** 53n, max: 2n ** 130n }),
      fc.bigInt({ min: -(2n ** 130n), max: -(2n ** 53n) }),
      fc.constantFrom(true, false, null, undefined),
      fc.integer().map((seconds) => new Date(seconds * 1000)),
      fc.uint8Array({ maxLength: 300, size: 'max' }),
      text,
      fc.array(tie('value')),
      fc.dictionary(text, tie('value'), { noNullPrototype: true }),
    ),
  }));
  const property = fc.property(value, (original) => {
    expect(decode(cborX.encode(original))).toStrictEqual(original);
    expect(cborX.decode(encode(original))).toStrictEqual(original);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

describeVectors('RFC 7049 appendix A', () => {
  // The values that the file can give only in diagnostic notation.
  const diagnosed = {
    Infinity: Infinity,
    '-Infinity': -Infinity,
    NaN: NaN,
    undefined: undefined,
    'simple(16)': new CborSimple(16),
    'simple(255)': new CborSimple(255),
    '0("2013-03-21T20:04:00Z")': new Date(1363896240000),
    '1(1363896240)': new Date(1363896240000),
    '1(1363896240.5)': new Date(1363896240500),
    "23(h'01020304')": new CborTag(23, unhex('01020304')),
    "24(h'6449455446')": new CborTag(24, unhex('6449455446')),
    '32("http://www.example.com")': new CborTag(32, 'http://www.example.com'),
    "h''": unhex(''),
    "h'01020304'": unhex('01020304'),
    '{1: 2, 3: 4}': new Map([
      [1, 2],
      [3, 4],
    ]),
    "(_ h'0102', h'030405')": unhex('0102030405'),
  };
  // JSON.parse would round the long integers.
  const json = readVectors('cbor/appendix_a.json').replace(
    /"decoded": (-?\d{17,})\b(?!\.)/g,
    '"bigint": "$1"',
  );

  test.each(JSON.parse(json))('$hex', ({ hex: bytes, roundtrip, decoded, diagnostic, bigint }) => {
    if (bytes === 'f818') {
      // RFC 8949 made this one ill-formed.
      expectError(() => decode(unhex(bytes)), TypeError, 'INVALID_CBOR');
      return;
    }
    const value = decode(unhex(bytes));
    expect(value).toStrictEqual(
      bigint ? BigInt(bigint) : diagnostic ? diagnosed[diagnostic] : decoded,
    );
    // JavaScript cannot tell 1.0 from 1, and dates are written under tag 1.
    const changesForm =
      bytes.startsWith('c0') || (/^f[9ab]/.test(bytes) && Number.isSafeInteger(value));
    if (roundtrip && !changesForm) expect(hex(encode(value))).toBe(bytes);
  });
});
