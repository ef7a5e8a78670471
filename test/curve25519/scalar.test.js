// Arithmetic modulo the group order, and the digits of a scalar, against BigInt.
import { beforeAll, describe, expect, test } from 'vitest';
import { around, order, seededKeys, toBytes, toNumber } from './numbers.js';
import { buildProbe, canProbe } from './probe.js';

const limit = 2n ** 256n;
const repeat = (digit) => BigInt(`0b${digit.repeat(256).slice(-256)}`);
const runsOfDigits = ['10000', '01111', '10', '10000000', '01111111'].map(repeat);
const edges = around([0n, 2n ** 252n, order, 2n * order, 2n ** 255n, limit, ...runsOfDigits]);
const fitting = edges.filter((n) => n < limit);
const random = seededKeys(900, 1).map(toNumber);

// Next to a multiple of the order, the estimated quotient is most often short.
const quotients = [limit ** 2n / order, limit, ...random.slice(0, 100).map((n) => n * 15n)];
const cases = [
  ...fitting.flatMap((a) => fitting.map((b, i) => [a, b, i % 2 ? limit - 1n : b])),
  ...around(quotients.map((n) => n * order)).map((wide) => [wide % limit, wide / limit, 0n]),
  ...random.slice(600).map((a, i) => [a, random[i], random[300 + i]]),
];

const valueOf = (digits, bits) => digits.reduceRight((sum, d) => (sum << bits) + BigInt(d), 0n);

describe.runIf(canProbe)('scalars', () => {
  const answerLength = 32 + 32 + 52 + 2 * 256;
  let answers;
  beforeAll(() => {
    const probe = buildProbe('scalar_probe', ['scalar.c', 'tables.c']);
    const { stdout } = probe(Buffer.concat(cases.flat().map(toBytes)));
    expect(stdout.length).toBe(cases.length * answerLength);
    answers = cases.map((_, i) => stdout.subarray(i * answerLength, (i + 1) * answerLength));
  });

  test('reduction and multiplication', () => {
    cases.forEach(([a, b, c], i) => {
      expect(toNumber(answers[i].subarray(0, 32))).toBe((a + limit * b) % order);
      expect(toNumber(answers[i].subarray(32, 64))).toBe((a * b + c) % order);
    });
  });

  test('signed digits', () => {
    cases.forEach(([a], i) => {
      const digits = new Int8Array(answers[i].subarray(64, 116));
      expect(valueOf(digits, 5n)).toBe(a % 2n ** 255n);
      expect(digits.every((digit) => digit >= -16 && digit <= 15)).toBe(true);
    });
  });

  test.each([
    [5, 116],
    [8, 372],
  ])('sparse digits for a window of %i', (window, start) => {
    cases.forEach(([a], i) => {
      const digits = new Int8Array(answers[i].subarray(start, start + 256));
      const allowed = (digit, at) =>
        digit % 2 !== 0 &&
        Math.abs(digit) < 2 ** (window - 1) &&
        digits.subarray(at + 1, at + window).every((next) => next === 0);
      expect(valueOf(digits, 1n)).toBe(a % 2n ** 255n);
      expect(digits.every((digit, at) => digit === 0 || allowed(digit, at))).toBe(true);
    });
  });
});
