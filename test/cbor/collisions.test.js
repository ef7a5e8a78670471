import { CborWriter, decode, decodeStream } from 'hagane/cbor';
import { expect, test } from 'vitest';
import { expectError } from '../support/errors.js';

// V8's two integer hashes run backwards, which gives a key for any hash that is wanted.

function unshift(value, shift) {
  let result = value;
  for (let known = shift; known < 64n; known += shift) result = value ^ (result >> shift);
  return result;
}

/** Modulo 2^bits, by Newton's method. */
function divide(value, odd, bits) {
  let inverse = 1n;
  for (let i = 0; i < 6; i++) inverse = BigInt.asUintN(bits, inverse * (2n - odd * inverse));
  return BigInt.asUintN(bits, value * inverse);
}

function int32WithHash(hash) {
  let value = divide(unshift(hash, 16n), 2057n, 32);
  value = divide(unshift(value, 4n), 5n, 32);
  return Number(divide(unshift(value, 12n) + 1n, 2n ** 15n - 1n, 32)) | 0;
}

function bitsWithHash(hash) {
  let value = divide(unshift(hash, 22n), 65n, 64);
  value = divide(unshift(value, 11n), 21n, 64);
  return divide(unshift(value, 31n) + 1n, 2n ** 18n - 1n, 64);
}

const floatOf = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];
const keysOf = (length, key) => Array.from({ length }, (_, i) => key(i + 1));
const inOneBucket = (length, key) => keysOf(length, (i) => key(BigInt(i) << 16n));

/** Without a Map, which these keys would slow down. */
function mapOf(keys) {
  const writer = new CborWriter().beginObject();
  for (const key of keys) writer.writeKey(key).writeValue(0);
  return writer.endObject().finish();
}

const expectRefusal = (keys) =>
  expectError(() => decode(mapOf(keys)), RangeError, 'LIMIT', /collide/);

test.each([
  ['small integers', int32WithHash],
  ['floats', (hash) => floatOf(bitsWithHash(hash))],
  ['bigints', bitsWithHash],
  ['negative bignums', (hash) => -(2n ** 64n) - bitsWithHash(hash)],
  ['bignums that end alike', (hash) => hash << 64n],
  ['strings of digits', String],
])('%s that collide are refused early', async (_, key) => {
  const keys = [null, ...inOneBucket(1000, key).filter((each) => !Number.isNaN(each))];
  expect(decode(mapOf(keys.slice(0, 256))).size).toBe(256);
  const { offset } = expectRefusal(keys);
  expect(offset).toBeLessThan(mapOf(keys.slice(0, 300)).length);
  await expect(decodeStream([mapOf(keys)]).next()).rejects.toMatchObject({ offset });
});

test('names count from the moment that an object becomes a Map', () => {
  const names = inOneBucket(1000, String);
  expect(Object.keys(decode(mapOf(names)))).toEqual(names);
  expectRefusal([...names, 0]);
});

test('ordinary keys do not hide those that collide, nor do several buckets', () => {
  expectRefusal([...keysOf(5000, (i) => i + 0.5), ...inOneBucket(1000, int32WithHash)]);
  expectRefusal(keysOf(5000, (i) => int32WithHash(BigInt((i << 16) + (i % 16)))));
});

test.each([
  ['a count', (i) => i],
  ['multiples of a power of two', (i) => i * -65_536],
  ['times', (i) => 1.7e12 + i * 60_000],
  ['fractions', (i) => i / 8],
  ['64-bit ids', (i) => (2n ** 40n + BigInt(i)) << 22n],
  ['round numbers as text', (i) => String(i * 1000)],
])('a large map keyed by %s decodes', (_, key) => {
  expect(decode(mapOf([null, ...keysOf(20_000, key)])).size).toBe(20_001);
});
