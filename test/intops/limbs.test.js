import { runInNewContext } from 'node:vm';
import { limbs } from 'hagane/intops';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../dist/native/addon.js';
import { native } from '../../dist/native/intops.js';
import { seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';

const M = 2n ** 64n - 1n;
const zeros = (length) => new BigUint64Array(length);
const valueOf = (array) => array.reduceRight((value, limb) => (value << 64n) | limb, 0n);
const base = (length) => 1n << BigInt(64 * length);

let seed = 0;
const random = (length) => new BigUint64Array(seededBytes(8 * length, seed++).buffer);
const full = (length) => zeros(length).fill(M);
const awkward = (length) => random(length).map((x) => [0n, 1n, M, M - 1n, 1n << 63n][x % 5n]);
const makers = [random, full, zeros, awkward, awkward, awkward];

// Short operands and long ones take different ways to C.
const lengths = [0, 1, 2, 3, 4, 5, 8, 24, 25, 32, 33, 70];

function forEachPair(check) {
  for (const m of lengths)
    for (const n of lengths) for (const make of makers) check(make(m), make(n));
}

test('add and sub agree with BigInt', () => {
  for (const n of lengths) {
    for (const [a, b] of makers.flatMap((x) => makers.map((y) => [x(n), y(n)]))) {
      const out = random(n);
      const [x, y] = [valueOf(a), valueOf(b)];
      expect([limbs.add(out, a, b), valueOf(out)]).toEqual([x + y >= base(n), (x + y) % base(n)]);
      expect([limbs.sub(out, a, b), valueOf(out)]).toEqual([x < y, (base(n) + x - y) % base(n)]);
    }
  }
});

test('a carry and a borrow run through every limb', () => {
  const [out, one] = [zeros(3), BigUint64Array.of(1n, 0n, 0n)];
  expect([limbs.add(out, full(3), one), out]).toEqual([true, zeros(3)]);
  expect([limbs.sub(out, zeros(3), one), out]).toEqual([true, full(3)]);
});

test('mul and mulAdd agree with BigInt', () => {
  forEachPair((a, b) => {
    const n = a.length + b.length;
    const [out, product] = [random(n), valueOf(a) * valueOf(b)];
    limbs.mul(out, a, b);
    expect(valueOf(out)).toBe(product);
    for (const c of [full(n), random(n >> 1)]) {
      const sum = product + valueOf(c);
      expect([limbs.mulAdd(out, a, b, c), valueOf(out)]).toEqual([sum >= base(n), sum % base(n)]);
    }
  });
});

test('divRem agrees with BigInt', () => {
  forEachPair((a, b) => {
    const [x, y] = [valueOf(a), valueOf(b)];
    if (y === 0n) return;
    const [quotient, remainder] = [random(a.length), random(b.length)];
    limbs.divRem(quotient, remainder, a, b);
    expect([valueOf(quotient), valueOf(remainder)]).toEqual([x / y, x % y]);
  });
});

test('divRem takes any quotient that fits, and writes nothing when it throws', () => {
  const [quotient, remainder] = [full(1), full(1)];
  const divide = (...divisor) =>
    limbs.divRem(quotient, remainder, BigUint64Array.of(7n, 1n), BigUint64Array.from(divisor));
  expectError(() => divide(0n), RangeError, 'OUT_OF_RANGE', /^divisor must be at least 1/);
  expectError(() => divide(1n), RangeError, 'OUT_OF_RANGE', /at least 2 limbs long to fit; got 1/);
  expect([quotient[0], remainder[0]]).toEqual([M, M]);
  divide(2n);
  expect([quotient[0], remainder[0]]).toEqual([2n ** 63n + 3n, 1n]);
});

describe.each([4, 40])('with %i limbs, an output may overlap an input', (n) => {
  const calls = {
    add: (at, from) => limbs.add(at(n), from(n, n), from(n + 1, n)),
    sub: (at, from) => limbs.sub(at(n), from(2 * n, n), from(n, n)),
    mul: (at, from) => limbs.mul(at(2 * n), from(n, n), from(3 * n, n)),
    mulAdd: (at, from) => limbs.mulAdd(at(2 * n), full(n), full(n), from(n, 2 * n)),
    divRem: (at, from) => limbs.divRem(zeros(2 * n), at(n), from(0, 2 * n), from(2 * n, n)),
  };
  test.each(Object.entries(calls))('%s', (_, call) => {
    for (let offset = 0; offset <= 3 * n; offset++) {
      const original = random(5 * n);
      const [apart, together] = [original.slice(), original.slice()];
      const view = (array) => (start, length) => array.subarray(start, start + length);
      const expected = call((length) => view(apart)(offset, length), view(original));
      expect(call((length) => view(together)(offset, length), view(together))).toBe(expected);
      expect(valueOf(together)).toBe(valueOf(apart));
    }
  });
});

test('takes shared memory and arrays of another realm', () => {
  const out = new BigUint64Array(new SharedArrayBuffer(16));
  limbs.mul(out, runInNewContext('BigUint64Array.of(3n)'), full(1));
  expect(valueOf(out)).toBe(3n * M);
});

test('leaves no limb in the scratch area', () => {
  scratch.fill(0);
  limbs.add(zeros(9), full(9), full(9));
  expect(scratch.findIndex(Boolean)).toBe(-1);
  limbs.mulAdd(zeros(5), full(2), full(3), full(5));
  expect(scratch.findIndex(Boolean)).toBe(-1);
});

describe('bad arguments', () => {
  const shapes = {
    add: { out: 2, a: 2, b: 2 },
    sub: { out: 2, a: 2, b: 2 },
    mul: { out: 4, a: 2, b: 2 },
    mulAdd: { out: 4, a: 2, b: 2, c: 4 },
    divRem: { quotient: 2, remainder: 2, dividend: 2, divisor: 2 },
  };

  test.each(Object.entries(shapes))('%s names the one at fault', (operation, shape) => {
    const detached = zeros(2);
    structuredClone(detached.buffer, { transfer: [detached.buffer] });
    const lookalike = Object.create(BigUint64Array.prototype);
    Object.entries(shape).forEach(([name, length], i) => {
      const call = (value) => () =>
        limbs[operation](...Object.values(shape).map(full).with(i, value));
      for (const value of [undefined, 2, [1n, 1n], new BigInt64Array(length), lookalike]) {
        expectError(call(value), TypeError, 'INVALID_TYPE', `${name} must be a BigUint64Array`);
      }
      expectError(call(detached), TypeError, 'DETACHED', RegExp(`^${name} `));
      if (name === 'quotient' || name === 'dividend') return;
      expectError(call(full(length + 1)), RangeError, 'INVALID_LENGTH', /limbs/);
    });
  });

  test('the two outputs of divRem may not overlap', () => {
    const both = zeros(3);
    const call = () => limbs.divRem(both.subarray(0, 2), both.subarray(1), full(2), full(2));
    expectError(call, RangeError, 'OVERLAP');
  });

  test('the addon checks for itself', () => {
    const outOfRange = [
      () => native.run(native.rows.split(',').filter(Boolean).length),
      () => native.run(-1),
      () => native.add(zeros(3), zeros(3), zeros(2)),
      () => native.sub(zeros(3), zeros(2), zeros(3)),
      () => native.add(6000, 6000, 6000),
      () => native.add(-1, -1, -1),
      () => native.mulAdd(zeros(3), zeros(2), zeros(2), 0),
      () => native.mulAdd(zeros(4), zeros(2), zeros(2), zeros(5)),
      () => native.divRem(zeros(2), zeros(1), full(2), full(2)),
      () => native.divRem(0, 0, 0, 0),
    ];
    for (const call of outOfRange) expectError(call, RangeError, 'OUT_OF_RANGE');
    expectError(() => native.add(new Uint8Array(1), 1, 1), TypeError, 'INVALID_TYPE');
    expectError(() => native.mulAdd(), TypeError, 'INVALID_TYPE');
  });

  test('no division in the addon faults', () => {
    const words = new BigUint64Array(scratch.buffer);
    const rows = native.rows.split(',');
    const divisions = rows.filter((row) => row.endsWith('u64_narrowing_div'));
    expect(divisions.length).toBeGreaterThan(1);
    for (const row of divisions) {
      for (const divisor of [0n, 2n]) {
        words.set([5n, 0n, divisor]);
        native.run(rows.indexOf(row));
        expect([words[0], words[1]]).toEqual([M, M]);
      }
    }
  });
});
