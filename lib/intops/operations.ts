// The single-word operations: check and store the operands, run the C code, read the results.
import { outOfRange } from '../errors.js';
import { getFlag, putFlag, slots, type Slots } from './slots.js';
import { stepOf, type Step, type Tier } from './tiers.js';
import type { Implementation, UnsignedOperations, WordOperations } from './types.js';

function wordOperations<Word extends number | bigint>(
  tier: Tier,
  { type, put, get, getUnsigned }: Slots<Word>,
): WordOperations<Word> {
  function ofTwo<Result>(operation: string, read: () => Result) {
    const step = stepOf(tier, type, operation);
    return (a: Word, b: Word): Result => {
      put(0, 'a', a);
      put(1, 'b', b);
      step();
      return read();
    };
  }

  function ofTwoAndFlag<Result>(operation: string, flagName: string, read: () => Result) {
    const call = ofTwo(operation, read);
    return (a: Word, b: Word, flag: boolean): Result => {
      putFlag(2, flagName, flag);
      return call(a, b);
    };
  }

  const overflowed = () => ({ result: get(0), overflow: getFlag(1) });
  return {
    overflowingAdd: ofTwo('overflowingAdd', overflowed),
    overflowingSub: ofTwo('overflowingSub', overflowed),
    saturatingAdd: ofTwo('saturatingAdd', () => get(0)),
    saturatingSub: ofTwo('saturatingSub', () => get(0)),
    carryingAdd: ofTwoAndFlag('carryingAdd', 'carry', () => ({
      result: get(0),
      carry: getFlag(1),
    })),
    borrowingSub: ofTwoAndFlag('borrowingSub', 'borrow', () => ({
      result: get(0),
      borrow: getFlag(1),
    })),
    carry: ofTwoAndFlag('carry', 'carry', () => getFlag(0)),
    borrow: ofTwoAndFlag('borrow', 'borrow', () => getFlag(0)),
    wideningMul: ofTwo('wideningMul', () => ({ hi: get(0), lo: getUnsigned(1) })),
  };
}

function unsignedOperations<Word extends number | bigint>(
  tier: Tier,
  wordSlots: Slots<Word>,
): UnsignedOperations<Word> {
  const { type, put, get } = wordSlots;
  const find = (operation: string): Step => stepOf(tier, type, operation);
  const [mulAdd, mulAdd2, divide] = ['wideningMulAdd', 'wideningMulAdd2', 'narrowingDiv'].map(find);

  function ofFive(operation: string, names: string[]) {
    const step = find(operation);
    return (v: Word, w: Word, x: Word, y: Word, z: Word) => {
      put(0, names[0], v);
      put(1, names[1], w);
      put(2, names[2], x);
      put(3, names[3], y);
      put(4, names[4], z);
      step();
      return { hi: get(0), mid: get(1), lo: get(2) };
    };
  }

  return {
    ...wordOperations(tier, wordSlots),
    wideningMulAdd: (a, b, c, d) => {
      put(0, 'a', a);
      put(1, 'b', b);
      put(2, 'c', c);
      if (d !== undefined) put(3, 'd', d);
      (d === undefined ? mulAdd : mulAdd2)();
      return { hi: get(0), lo: get(1) };
    },
    narrowingDiv: (hi, lo, divisor) => {
      put(0, 'hi', hi);
      put(1, 'lo', lo);
      put(2, 'divisor', divisor);
      if (!divisor) throw outOfRange('divisor', 'at least 1', divisor);
      if (hi >= divisor)
        throw outOfRange('hi', `below the divisor, ${divisor}, for the quotient to fit`, hi);
      divide();
      return { quotient: get(0), remainder: get(1) };
    },
    mulDoubleAdd2: ofFive('mulDoubleAdd2', ['a', 'b', 'c', 'dHi', 'dLo']),
    mulAcc: ofFive('mulAcc', ['hi', 'mid', 'lo', 'a', 'b']),
  };
}

/** Every type's operations in one tier. */
export function operationsOf(tier: Tier): Implementation {
  return Object.freeze({
    u32: Object.freeze(unsignedOperations(tier, slots.u32)),
    u64: Object.freeze(unsignedOperations(tier, slots.u64)),
    i32: Object.freeze(wordOperations(tier, slots.i32)),
    i64: Object.freeze(wordOperations(tier, slots.i64)),
  });
}
