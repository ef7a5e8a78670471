// Operands and results of each type, in the 64-bit slots at the start of the scratch area.
import { endianness } from 'node:os';
import { checkInteger, invalidType, outOfRange } from '../errors.js';
import { scratch } from '../native/addon.js';

/** How one type crosses to C and back. */
export interface Slots<Word> {
  readonly type: 'u32' | 'u64' | 'i32' | 'i64';
  /** Throws unless the argument called `name` is of this type. */
  readonly put: (slot: number, name: string, value: unknown) => void;
  readonly get: (slot: number) => Word;
  readonly getUnsigned: (slot: number) => Word;
}

/** The scratch area as 64-bit words. */
export const words = new BigUint64Array(scratch.buffer);
const signedWords = new BigInt64Array(scratch.buffer);
const halves = new Uint32Array(scratch.buffer);

/** C looks only at the low half of a slot that holds 32 bits or a flag. */
const LOW = endianness() === 'LE' ? 0 : 1;

/** Throws unless the argument called `name` is a boolean. */
export function putFlag(slot: number, name: string, value: unknown): void {
  if (typeof value !== 'boolean') throw invalidType(name, 'true or false', value);
  halves[2 * slot + LOW] = Number(value);
}

/** A carry, borrow or overflow. */
export function getFlag(slot: number): boolean {
  return halves[2 * slot + LOW] !== 0;
}

const getU32 = (slot: number): number => halves[2 * slot + LOW];
const getU64 = (slot: number): bigint => words[slot];

function notA64BitWord(name: string, value: unknown, range: string): Error {
  if (typeof value === 'bigint') return outOfRange(name, `a bigint from ${range}`, value);
  const hint = typeof value === 'number' ? 'A number cannot hold 64 bits: write 1n for 1' : '';
  return invalidType(name, 'a bigint', value, hint);
}

/** The slots of each type. */
export const slots: {
  u32: Slots<number>;
  i32: Slots<number>;
  u64: Slots<bigint>;
  i64: Slots<bigint>;
} = {
  u32: {
    type: 'u32',
    put(slot, name, value) {
      halves[2 * slot + LOW] = checkInteger(name, value, 0, 0xffffffff);
    },
    get: getU32,
    getUnsigned: getU32,
  },
  i32: {
    type: 'i32',
    put(slot, name, value) {
      halves[2 * slot + LOW] = checkInteger(name, value, -0x80000000, 0x7fffffff);
    },
    get: (slot) => getU32(slot) | 0,
    getUnsigned: getU32,
  },
  u64: {
    type: 'u64',
    put(slot, name, value) {
      if (typeof value !== 'bigint' || BigInt.asUintN(64, value) !== value) {
        throw notA64BitWord(name, value, '0 to 2^64 - 1');
      }
      words[slot] = value;
    },
    get: getU64,
    getUnsigned: getU64,
  },
  i64: {
    type: 'i64',
    put(slot, name, value) {
      if (typeof value !== 'bigint' || BigInt.asIntN(64, value) !== value) {
        throw notA64BitWord(name, value, '-2^63 to 2^63 - 1');
      }
      signedWords[slot] = value;
    },
    get: (slot) => signedWords[slot],
    getUnsigned: getU64,
  },
};
