// hagane/intops beside what JavaScript has already.
import { randomFillSync } from 'node:crypto';
import { limbs, u32, u64 } from 'hagane/intops';
import type { Case } from '../race.js';

const random = (length: number): BigUint64Array => randomFillSync(new BigUint64Array(length));
const valueOf = (array: BigUint64Array): bigint =>
  array.reduceRight((value, limb) => (value << 64n) | limb, 0n);

/** Operands come from arrays, or V8 would work out BigInt's result once, ahead of the loop. */
function* casesOfSize(bits: number): Generator<Case> {
  const n = bits / 64;
  const [a, b, sum, remainder] = [n, n, n, n].map(random);
  const [dividend, product, quotient] = [2 * n, 2 * n, 2 * n].map(random);
  const values = [a, b, dividend].map(valueOf);
  const versus = (
    name: string,
    run: () => unknown,
    output: () => bigint,
    peer: () => bigint,
  ): Case => ({
    name: `limbs.${name} ${bits} bits`,
    ours: { name: 'hagane', run, output },
    peers: [{ name: 'BigInt', run: peer }],
  });
  yield versus(
    'mul',
    () => {
      limbs.mul(product, a, b);
    },
    () => valueOf(product),
    () => values[0] * values[1],
  );
  yield versus(
    'add',
    () => limbs.add(sum, a, b),
    () => valueOf(sum) + (BigInt(limbs.add(sum, a, b)) << BigInt(bits)),
    () => values[0] + values[1],
  );
  yield versus(
    'divRem',
    () => {
      limbs.divRem(quotient, remainder, dividend, b);
    },
    () => valueOf(remainder),
    () => values[2] % values[1],
  );
}

/** Many-limb operations into reused arrays. A dividend has twice the bits. */
export function limbCases(): Case[] {
  const cases = [256, 512, 1024, 2048].flatMap((bits) => [...casesOfSize(bits)]);
  return cases.toSorted((x, y) => x.name.localeCompare(y.name, 'en', { numeric: true }));
}

/** Single words, which pay for a native call each. */
export function wordCases(): Case[] {
  const big = [...random(2)];
  const small = [...randomFillSync(new Uint32Array(2))];
  const multiply = (): object => {
    const product = big[0] * big[1];
    return { hi: product >> 64n, lo: BigInt.asUintN(64, product) };
  };
  const add = (): object => {
    const sum = small[0] + small[1] + 1;
    return { result: sum >>> 0, carry: sum > 0xffffffff };
  };
  return [
    {
      name: 'u64.wideningMul',
      ours: { name: 'hagane', run: () => u64.wideningMul(big[0], big[1]) },
      peers: [{ name: 'BigInt', run: multiply }],
    },
    {
      name: 'u32.carryingAdd',
      ours: { name: 'hagane', run: () => u32.carryingAdd(small[0], small[1], true) },
      peers: [{ name: 'Number', run: add }],
    },
  ];
}
