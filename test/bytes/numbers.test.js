import { endianness } from 'node:os';
import { ByteReader, ByteWriter, fromBytes, toBytes } from 'hagane/bytes';
import { describe, expect, test } from 'vitest';
import { hex, seededBytes, unhex } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

// Each type with its name in Buffer, which is the oracle, and values at and past its limits.
const types = [
  ['u8', 'UInt8', Uint8Array, [0, 1, 255], [-1, 256, 0.5]],
  ['i8', 'Int8', Int8Array, [-128, -2, 127], [-129, 128, NaN]],
  ['u16', 'UInt16', Uint16Array, [0, 258, 65535], [-1, 65536, 2 ** 32]],
  ['i16', 'Int16', Int16Array, [-32768, -258, 32767], [-32769, 32768, 0.5]],
  ['u32', 'UInt32', Uint32Array, [0, 0x01020304, 2 ** 32 - 1], [-1, 2 ** 32, Infinity]],
  ['i32', 'Int32', Int32Array, [-(2 ** 31), -258, 2 ** 31 - 1], [-(2 ** 31) - 1, 2 ** 31, 1.5]],
  ['u64', 'BigUInt64', BigUint64Array, [0n, 258n, 2n ** 64n - 1n], [-1n, 2n ** 64n]],
  [
    'i64',
    'BigInt64',
    BigInt64Array,
    [-(2n ** 63n), -258n, 2n ** 63n - 1n],
    [2n ** 63n, -(2n ** 63n) - 1n],
  ],
  ['f32', 'Float', Float32Array, [-0, 1.5, 2 ** 128 - 2 ** 104, -Infinity, NaN], [3.5e38, -1e300]],
  ['f64', 'Double', Float64Array, [-0, Math.PI, Number.MAX_VALUE, Infinity, NaN], []],
];

describe.each(['be', 'le'])('%s', (order) => {
  const other = order === 'be' ? 'le' : 'be';

  describe.each(types)('%s', (type, bufferName, Items, values, outside) => {
    const name = type.toUpperCase();
    const size = Items.BYTES_PER_ELEMENT;
    const oracle = `write${bufferName}${size > 1 ? order.toUpperCase() : ''}`;
    const expected = Buffer.alloc(values.length * size);
    values.forEach((value, i) => expected[oracle](value, i * size));

    test('every way to write', () => {
      const ways = [
        (value) => new ByteWriter(order)[`write${name}`](value).finish(),
        (value) => new ByteWriter(other)[`write${name}`](value, order).finish(),
        (value) => new ByteWriter(other).write(type, value, order).finish(),
        (value) => toBytes(type, value, order),
      ];
      for (const write of ways) expect(values.map(write).map(hex).join('')).toBe(hex(expected));
    });

    test('every way to read and peek', () => {
      const ways = [
        [order, (reader, verb) => reader[verb + name]()],
        [other, (reader, verb) => reader[verb + name](order)],
        [other, (reader, verb) => reader[verb](type, order)],
      ];
      for (const [readerOrder, call] of ways) {
        const reader = new ByteReader(expected, readerOrder);
        for (const value of values) {
          expect([call(reader, 'peek'), call(reader, 'read')]).toEqual([value, value]);
        }
        expectError(() => call(reader, 'read'), RangeError, 'SHORT_READ');
      }
      expect(fromBytes(type, expected, order)).toBe(values[0]);
    });

    test("arrays, at an odd offset, leaving the caller's untouched", () => {
      const items = Items.from(values);
      const bytes = new ByteWriter(other).writeU8(7).writeArray(items, order).finish();
      expect(hex(bytes)).toBe(`07${hex(expected)}`);
      expect([...items]).toEqual(values);
      const reader = new ByteReader(bytes, order).seek(1);
      expect(reader.peekArray(new Items(values.length))).toEqual(items);
      const target = new Items(values.length + 1);
      reader.readArray(target.subarray(1));
      expect([target.subarray(1), Number(target[0]), reader.remaining]).toEqual([items, 0, 0]);
    });

    test('a refused value writes nothing', () => {
      const writer = new ByteWriter(order);
      for (const value of outside) {
        expectError(() => writer.write(type, value), RangeError, 'OUT_OF_RANGE');
      }
      for (const value of ['1', null, undefined, typeof values[0] === 'bigint' ? 1 : 1n]) {
        expectError(() => writer.write(type, value), TypeError, 'INVALID_TYPE');
      }
      expect(writer.finish()).toHaveLength(0);
    });
  });

  test.each([1, 2, 3, 4, 5, 6])('numbers of %i bytes', (width) => {
    const span = 256 ** width;
    for (const [kind, bufferKind, min, max] of [
      ['Uint', 'UInt', 0, span - 1],
      ['Int', 'Int', -span / 2, span / 2 - 1],
    ]) {
      for (const value of [min, max, min + Math.floor(span / 7)]) {
        const expected = Buffer.alloc(width);
        expected[`write${bufferKind}${order.toUpperCase()}`](value, 0, width);
        expect(hex(new ByteWriter(order)[`write${kind}`](value, width).finish())).toBe(
          hex(expected),
        );
        const reader = new ByteReader(expected, order);
        expect([reader[`peek${kind}`](width), reader[`read${kind}`](width)]).toEqual([
          value,
          value,
        ]);
      }
      for (const value of [min - 1, max + 1]) {
        expectError(
          () => new ByteWriter()[`write${kind}`](value, width),
          RangeError,
          'OUT_OF_RANGE',
        );
      }
    }
  });

  test.each([16, 32, 64])('raw words of %i bits, at any alignment', (bits) => {
    const raw = seededBytes(401).subarray(1);
    const expected = Buffer.from(raw);
    if (order !== endianness().toLowerCase()) expected[`swap${bits}`]();
    expect(hex(new ByteWriter(order).writeWords(raw, bits).finish())).toBe(hex(expected));
    const target = new Uint8Array(403).subarray(3);
    expect(new ByteReader(expected, order).readWords(target, bits)).toEqual(raw);
  });
});

test('known values', () => {
  expect(fromBytes('u16', unhex('0102'), 'be')).toBe(258);
  expect(fromBytes('u16', unhex('0102'), 'le')).toBe(513);
  expect(hex(toBytes('f64', 1, 'be'))).toBe('3ff0000000000000');
  expect(hex(toBytes('u16', 258))).toBe('0102');
  expectError(() => fromBytes('u32', unhex('0102')), RangeError, 'SHORT_READ');
});

test('bigints of odd widths', () => {
  const writer = new ByteWriter('le').writeBigUint(0x01020304050607n, 7).writeBigInt(-2n, 9, 'be');
  expectError(() => writer.writeBigUint(2n ** 56n, 7), RangeError, 'OUT_OF_RANGE');
  expectError(() => writer.writeBigInt(2n ** 55n, 7), RangeError, 'OUT_OF_RANGE');
  const bytes = writer.writeBigUint(0n, 2).finish();
  expect(hex(bytes)).toBe('07060504030201' + 'fffffffffffffffffe' + '0000');
  const reader = new ByteReader(bytes, 'le');
  expect([reader.peekBigUint(7), reader.readBigUint(7)]).toEqual([
    0x01020304050607n,
    0x01020304050607n,
  ]);
  expect([reader.peekBigInt(9, 'be'), reader.readBigInt(9, 'be')]).toEqual([-2n, -2n]);
});

test('a bad order, type, width or array moves nothing', () => {
  const reader = new ByteReader(seededBytes(16));
  const writer = new ByteWriter();
  const refusals = [
    [() => new ByteReader(seededBytes(1), 'BE'), TypeError, 'INVALID_TYPE', /got "BE"/],
    [() => reader.readU16(true), TypeError, 'INVALID_TYPE'],
    [() => writer.writeU16(1, 'big'), TypeError, 'INVALID_TYPE'],
    [() => reader.read('toString'), TypeError, 'INVALID_TYPE'],
    [() => writer.write('u24', 1), TypeError, 'INVALID_TYPE'],
    [() => reader.readUint(7), RangeError, 'OUT_OF_RANGE'],
    [() => writer.writeUint(0, 0), RangeError, 'OUT_OF_RANGE'],
    [() => reader.readArray([0]), TypeError, 'INVALID_TYPE'],
    [() => writer.writeArray(new DataView(new ArrayBuffer(4))), TypeError, 'INVALID_TYPE'],
    [() => reader.readWords(new Uint8Array(6), 32), RangeError, 'INVALID_LENGTH'],
    [() => writer.writeWords(new Uint8Array(6), 24), RangeError, 'OUT_OF_RANGE'],
  ];
  for (const refusal of refusals) expectError(...refusal);
  expect([reader.position, writer.position]).toEqual([0, 0]);
});
