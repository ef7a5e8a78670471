import { addon } from './addon.js';

/** An array, or a count that stands for that many limbs of the scratch area, taken in turn. */
type Operand = BigUint64Array | number;

interface Intops {
  /** Why a tier, or an operation of it, may be missing from this build. */
  whyNoIntrinsics: string;
  whyNoInlineC: string;
  whyNoInlineAsm: string;
  /** What `run` can do, with commas between: `dispatch u64_carry,pure u64_carry,…`. */
  rows: string;
  /** Reads operands from the scratch area's first 64-bit words, and leaves the results there. */
  run: (row: number) => void;
  add: (out: Operand, a: Operand, b: Operand) => boolean;
  sub: (out: Operand, a: Operand, b: Operand) => boolean;
  mulAdd: (out: Operand, a: Operand, b: Operand, c: Operand) => boolean;
  divRem: (quotient: Operand, remainder: Operand, dividend: Operand, divisor: Operand) => void;
}

/** The addon's integer operations. */
export const native = addon.intops as Intops;
