// What each operation means, in BigInt arithmetic, and the values to try it on.
import { seededBytes } from '../support/bytes.js';

function wordType(name) {
  const bits = Number(name.slice(1));
  const signed = name[0] === 'i';
  const min = signed ? -(1n << BigInt(bits - 1)) : 0n;
  const max = min + (1n << BigInt(bits)) - 1n;
  const wrap = (x) => (signed ? BigInt.asIntN(bits, x) : BigInt.asUintN(bits, x));
  return { name, bits, signed, min, max, wrap, word: bits === 32 ? Number : BigInt };
}

export const types = ['u32', 'u64', 'i32', 'i64'].map(wordType);

/** For each operation of a type: its parameters, and its result for bigint operands. */
export function operationsOf({ bits, signed, min, max, wrap, word }) {
  const W = BigInt(bits);
  const low = (x) => word(BigInt.asUintN(bits, x));
  const flagged = (flag, x) => ({ result: word(wrap(x)), [flag]: wrap(x) !== x });
  const clamped = (x) => word(x < min ? min : x > max ? max : x);
  const wide = (x) => ({ hi: word(x >> W), lo: low(x) });
  const triple = (x) => ({ hi: low(x >> (2n * W)), mid: low(x >> W), lo: low(x) });
  const join = (hi, lo) => (hi << W) + lo;
  const all = [
    ['overflowingAdd', 'a b', (a, b) => flagged('overflow', a + b)],
    ['overflowingSub', 'a b', (a, b) => flagged('overflow', a - b)],
    ['saturatingAdd', 'a b', (a, b) => clamped(a + b)],
    ['saturatingSub', 'a b', (a, b) => clamped(a - b)],
    ['carryingAdd', 'a b carry', (a, b, c) => flagged('carry', a + b + c)],
    ['borrowingSub', 'a b borrow', (a, b, c) => flagged('borrow', a - b - c)],
    ['carry', 'a b carry', (a, b, c) => wrap(a + b + c) !== a + b + c],
    ['borrow', 'a b borrow', (a, b, c) => wrap(a - b - c) !== a - b - c],
    ['wideningMul', 'a b', (a, b) => wide(a * b)],
  ];
  const unsigned = [
    ['wideningMulAdd', 'a b c', (a, b, c) => wide(a * b + c)],
    ['wideningMulAdd', 'a b c d', (a, b, c, d) => wide(a * b + c + d)],
    [
      'narrowingDiv',
      'hi lo divisor',
      (hi, lo, v) => ({ quotient: word(join(hi, lo) / v), remainder: word(join(hi, lo) % v) }),
    ],
    ['mulDoubleAdd2', 'a b c dHi dLo', (a, b, c, hi, lo) => triple(2n * a * b + c + join(hi, lo))],
    ['mulAcc', 'hi mid lo a b', (hi, mid, lo, a, b) => triple(join(join(hi, mid), lo) + a * b)],
  ];
  return [...all, ...(signed ? [] : unsigned)].map(([name, parameters, exact]) => ({
    name,
    parameters: parameters.split(' '),
    exact,
  }));
}

export const isFlag = (parameter) => parameter === 'carry' || parameter === 'borrow';

/** Every combination of edge values, then seeded random ones of every size. */
export function operandsOf({ bits, min, max, wrap }, { name, parameters }) {
  const edges = [...new Set([min, min + 1n, -1n, 0n, 1n, max - 1n, max].map(wrap))];
  let cases = [[]];
  for (const parameter of parameters) {
    const values = isFlag(parameter) ? [0n, 1n] : edges;
    cases = cases.flatMap((start) => values.map((value) => [...start, value]));
  }
  const random = new BigUint64Array(seededBytes(8 * 5 * 500, bits).buffer);
  for (let i = 0; i < 500; i++) {
    const shift = i % 2 ? 0n : BigInt((i / 2) % 64);
    const word = (j) => wrap(random[5 * i + j] >> shift);
    cases.push(parameters.map((parameter, j) => (isFlag(parameter) ? word(j) & 1n : word(j))));
  }
  if (name !== 'narrowingDiv') return cases;
  return cases.filter(([, , v]) => v > 0n).map(([hi, lo, v]) => [hi % v, lo, v]);
}
