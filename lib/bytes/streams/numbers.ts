// The number types that streams carry: their names, sizes and ranges.
import { checkInteger, invalidType, outOfRange } from '../../errors.js';
import { invalidChoice } from './order.js';

/** An integer or float type: its sign or kind, then its bits. */
export type NumberType = `${'u' | 'i'}${8 | 16 | 32 | 64}` | 'f32' | 'f64';

/** The JavaScript type for a `NumberType`: 64-bit integers are bigints. */
export type NumberOf<Type extends NumberType> = Type extends 'u64' | 'i64' ? bigint : number;

/** The error for a type that is not a `NumberType`. */
export function unknownType(type: unknown): TypeError {
  return invalidChoice('type', 'one of u8, i8, u16, i16, u32, i32, u64, i64, f32 and f64', type);
}

/** The widest integer that a number holds exactly, in bytes. */
export const maxNumberWidth = 6;

/** The widest bigint, in bytes. */
export const maxBigintWidth = 64;

/** Throws unless the value is an unsigned integer of this many bits. */
export function checkUint(value: unknown, bits: number): void {
  checkInteger('value', value, 0, 2 ** bits - 1);
}

/** Throws unless the value is a signed integer of this many bits. */
export function checkInt(value: unknown, bits: number): void {
  checkInteger('value', value, -(2 ** (bits - 1)), 2 ** (bits - 1) - 1);
}

function refuseBigint(value: unknown, range: string): Error {
  if (typeof value !== 'bigint') return invalidType('value', 'a bigint', value);
  return outOfRange('value', `an integer from ${range}`, value);
}

/** Throws unless the value is an unsigned bigint of this many bits. */
export function checkBigUint(value: unknown, bits: number): void {
  if (typeof value !== 'bigint' || BigInt.asUintN(bits, value) !== value) {
    throw refuseBigint(value, `0 to 2^${bits} - 1`);
  }
}

/** Throws unless the value is a signed bigint of this many bits. */
export function checkBigInt(value: unknown, bits: number): void {
  if (typeof value !== 'bigint' || BigInt.asIntN(bits, value) !== value) {
    throw refuseBigint(value, `-2^${bits - 1} to 2^${bits - 1} - 1`);
  }
}

/** Throws unless the value is a number. */
export function checkFloat(value: unknown): void {
  if (typeof value !== 'number') throw invalidType('value', 'a number', value);
}

/** From here on a number rounds to the 32-bit infinity. */
const f32Overflow = 2 ** 128 - 2 ** 103;

/** A 32-bit float may round a number, but not turn a finite one infinite. */
export function checkF32(value: number): void {
  checkFloat(value);
  if (Math.abs(value) >= f32Overflow && Number.isFinite(value)) {
    throw outOfRange('value', 'within the range of a 32-bit float', value);
  }
}
