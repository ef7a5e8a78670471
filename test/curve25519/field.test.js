// Every back end's field operations against BigInt, at the limb bounds and around p.
import { invert, mod, pow } from '@noble/curves/abstract/modular.js';
import { info } from 'hagane';
import { beforeAll, describe, expect, test } from 'vitest';
import { seededBytes } from '../support/bytes.js';
import { around, p, seededKeys, toNumber } from './numbers.js';
import { buildProbe, canProbe } from './probe.js';

const plainC = ['INTRINSICS', 'INLINE_ASM', 'INLINE_C'].map((tier) => `-DHAGANE_NO_${tier}`);
const backEnds = [
  { name: 'portable', needs: [] },
  { name: 'portable in plain C', header: 'portable', needs: [], flags: plainC },
  { name: 'adx', needs: ['bmi', 'adx', 'avx2'] },
  { name: 'ifma', needs: ['ifma'] },
  { name: 'ifma_x8', needs: ['ifma'] },
];

// In the order of the enum in field_probe.c.
const operations = 'add sub negate mul square mulSmall select powP58 invert store load'.split(' ');
const allOnes = 2n ** 64n - 1n;

const multiplesOfP = Array.from({ length: 41 }, (_, i) => BigInt(i) * p);
const edgeValues = around([...multiplesOfP, 2n ** 255n, 2n ** 256n, 2n ** 258n, (p + 1n) / 2n]);
const powersOfTwo = Array.from({ length: 255 }, (_, i) => 1n << BigInt(i));

const toWords = (value) => [0n, 64n, 128n, 192n].map((shift) => (value >> shift) & allOnes);
const join = (limbs, radix) => limbs.reduceRight((sum, limb) => (sum << radix) + limb, 0n);
const wordsIn = (bytes) => new BigUint64Array(new Uint8Array(bytes).buffer);

/** One back end. An operand is `{ magnitude, limbs }`. */
class Field {
  constructor(probe) {
    const [lanes, count, radix, ...limits] = wordsIn(probe('').stdout);
    Object.assign(this, { probe, radix, limits, lanes: Number(lanes), count: Number(count) });
    this.zero = this.fromValue(0n, 1);
  }

  /** The most that a limb may hold. */
  max(magnitude, limb) {
    return this.limits[(magnitude - 1) * this.count + limb];
  }

  fits({ magnitude, limbs }) {
    return limbs.every((limb, i) => limb <= this.max(magnitude, i));
  }

  valueOf({ limbs }) {
    return join(limbs, this.radix);
  }

  /** Undefined if the value does not fit the magnitude. */
  fromValue(value, magnitude) {
    const limbs = Array.from({ length: this.count }, (_, i) => {
      const rest = value >> (this.radix * BigInt(i));
      return i + 1 < this.count ? BigInt.asUintN(Number(this.radix), rest) : rest;
    });
    return this.fits({ magnitude, limbs }) ? { magnitude, limbs } : undefined;
  }

  /** The extremes first, then mixtures of extreme and random limbs. */
  operands(magnitude, seed) {
    const build = (limb) => ({
      magnitude,
      limbs: Array.from({ length: this.count }, (_, i) => limb(this.max(magnitude, i), i)),
    });
    const corners = Array.from({ length: 2 ** this.count }, (_, bits) =>
      build((max, i) => ((bits >> i) & 1 ? 0n : max)),
    );
    const random = wordsIn(seededBytes(16 * 200 * this.count, seed)).values();
    const next = () => random.next().value;
    const full = 2n ** this.radix - 1n;
    const special = (max) => [0n, 1n, 18n, 19n, 37n, 38n, full, max - 38n, max - 1n, max];
    const mixed = Array.from({ length: 200 }, () =>
      build((max) => special(max)[next() % 16n] ?? next() % (max + 1n)),
    );
    const edges = edgeValues.map((value) => this.fromValue(value, magnitude)).filter(Boolean);
    return [...corners, ...edges, ...mixed];
  }

  /** Large limbs next to a multiple of the radix: big carries then land on limbs that are full. */
  brimming(magnitude) {
    return [-3n, -1n, 0n, 1n, 3n]
      .map((offset) => ({
        magnitude,
        limbs: this.zero.limbs.map(
          (_, i) => (((this.max(magnitude, i) + 1n) >> this.radix) << this.radix) + offset,
        ),
      }))
      .filter((operand) => this.fits(operand));
  }

  /** Runs the probe on cases `{ a, b, value }`, with different ones side by side in the lanes. */
  ask(operation, cases, argument = 0n) {
    const words = [];
    for (let start = 0; start < cases.length; start += this.lanes) {
      const group = Array.from({ length: this.lanes }, (_, i) => cases[(start + i) % cases.length]);
      words.push(BigInt(operations.indexOf(operation)), argument);
      for (const side of ['a', 'b']) {
        const operands = group.map((each) => each[side] ?? this.zero);
        words.push(BigInt(operands[0].magnitude));
        for (let i = 0; i < this.count; i++) words.push(...operands.map(({ limbs }) => limbs[i]));
      }
      for (const { value = 0n } of group) words.push(...toWords(value));
    }
    return this.probe(new Uint8Array(BigUint64Array.from(words).buffer));
  }

  /** Asserts the value, the magnitude, the limb bound and the canonical form of each result. */
  check(operation, cases, magnitude, oracle, argument) {
    const { status, signal, stdout } = this.ask(operation, cases, argument);
    expect({ status, signal }).toEqual({ status: 0, signal: null });
    const { lanes, count } = this;
    const words = wordsIn(stdout).subarray(3 + this.limits.length);
    const wrong = cases.filter(({ a = this.zero, b = this.zero, value }, i) => {
      const answer = words.subarray(Math.floor(i / lanes) * (1 + (count + 4) * lanes));
      const lane = i % lanes;
      const limbs = Array.from({ length: count }, (_, limb) => answer[1 + limb * lanes + lane]);
      const stored = answer.subarray(1 + count * lanes + 4 * lane).subarray(0, 4);
      const expected = mod(oracle(value ?? this.valueOf(a), this.valueOf(b)), p);
      return (
        answer[0] !== BigInt(magnitude) ||
        !this.fits({ magnitude, limbs }) ||
        this.valueOf({ limbs }) % p !== expected ||
        join(stored, 64n) !== expected
      );
    });
    expect(wrong.slice(0, 3)).toEqual([]);
  }

  singles(magnitude) {
    return [...this.brimming(magnitude), ...this.operands(magnitude, 1)].map((a) => ({ a }));
  }

  /** Each operand meets the largest, zero, and several others. */
  pairs(leftMagnitude, rightMagnitude) {
    const left = this.operands(leftMagnitude, 1);
    const right = this.operands(rightMagnitude, 2);
    const zero = 2 ** this.count - 1;
    const brimming = this.brimming(rightMagnitude);
    return [
      ...this.brimming(leftMagnitude).flatMap((a) => brimming.map((b) => ({ a, b }))),
      ...right.flatMap((b) => [0, zero].map((i) => ({ a: left[i], b }))),
      ...left.flatMap((a, i) =>
        [0, zero, i, 7 * i + 3].map((j) => ({ a, b: right[j % right.length] })),
      ),
    ];
  }
}

for (const { name, header = name, needs, flags = [] } of backEnds) {
  const runs = canProbe && needs.every((feature) => info().cpu.includes(feature));
  describe.runIf(runs)(name, () => {
    let field;
    beforeAll(() => {
      const backEnd = `-DBACK_END="curve25519/field/${header}.h"`;
      field = new Field(buildProbe('field_probe', ['invert.c'], [backEnd, ...flags]));
    });

    test('load and store', () => {
      const values = [...around([0n, p], 40), ...around(powersOfTwo)].filter((n) => n < 2n ** 255n);
      const cases = values.map((value) => ({ value }));
      field.check('load', cases, 1, (value) => value);
      for (const m of [1, 5]) field.check('store', field.singles(m), m, (a) => a);
    });

    test('add, subtract and negate', () => {
      field.check('add', field.pairs(1, 1), 2, (a, b) => a + b);
      field.check('add', field.pairs(2, 3), 5, (a, b) => a + b);
      for (const m of [1, 3]) field.check('sub', field.pairs(m, 1), m + 2, (a, b) => a - b);
      field.check('negate', field.singles(1), 2, (a) => -a);
    });

    test('multiply and square', () => {
      field.check('mul', field.pairs(1, 1), 1, (a, b) => a * b);
      field.check('mul', field.pairs(5, 3), 1, (a, b) => a * b);
      for (const m of [1, 3]) field.check('square', field.singles(m), 1, (a) => a * a);
      for (const factor of [0n, 121665n, 2n ** 17n - 1n]) {
        field.check('mulSmall', field.singles(5), 1, (a) => a * factor, factor);
      }
    });

    test('select', () => {
      const cases = field.pairs(2, 5).slice(0, 200);
      field.check('select', cases, 5, (a) => a, allOnes);
      field.check('select', cases, 5, (_, b) => b, 0n);
    });

    test('invert and raise to (p - 5) / 8', () => {
      const random = seededKeys(200, 3).map((bytes) => toNumber(bytes) % p);
      const values = [...around(powersOfTwo), ...powersOfTwo.map((n) => p - n), ...random];
      const cases = [...field.singles(3), ...values.map((n) => ({ a: field.fromValue(n, 3) }))];
      field.check('invert', cases, 1, (a) => (a % p === 0n ? 0n : invert(a, p)));
      field.check('powP58', cases.slice(0, 100), 1, (a) => pow(a % p, (p - 5n) / 8n, p));
    });

    test('the checks catch an operand beyond its bounds', () => {
      const of = (magnitude) => ({ ...field.zero, magnitude });
      const overflowing = { magnitude: 1, limbs: field.zero.limbs.with(2, field.max(1, 2) + 1n) };
      const faults = [
        ['add', { a: of(3), b: of(3) }],
        ['sub', { a: of(1), b: of(2) }],
        ['negate', { a: of(2) }],
        ['mul', { a: of(1), b: of(4) }],
        ['square', { a: of(4) }],
        ['load', { value: 2n ** 255n }],
        ...(field.max(1, 2) < allOnes ? [['store', { a: overflowing }]] : []),
      ];
      for (const [operation, fault] of faults) {
        expect(field.ask(operation, [fault]).signal, operation).toBe('SIGABRT');
      }
    });
  });
}
