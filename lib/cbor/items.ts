// CBOR items that JavaScript has no type for.
import { checkInteger, outOfRange } from '../errors.js';

/** An integer as decoding gives it: a number if it is safe, and a bigint otherwise. */
export function narrowInteger(value: bigint): number | bigint {
  const rounded = Number(value);
  return Number.isSafeInteger(rounded) ? rounded : value;
}

/** Throws unless the tag is a safe unsigned integer or a 64-bit unsigned bigint. */
export function checkTag(tag: unknown): number | bigint {
  if (typeof tag !== 'bigint') return checkInteger('tag', tag, 0, Number.MAX_SAFE_INTEGER);
  if (BigInt.asUintN(64, tag) !== tag) throw outOfRange('tag', 'from 0 to 2^64 - 1', tag);
  return narrowInteger(tag);
}

/** A value under a tag. Decoding gives one for every tag but dates and bignums. */
export class CborTag {
  readonly tag: number | bigint;
  readonly value: unknown;

  constructor(tag: number | bigint, value: unknown) {
    this.tag = checkTag(tag);
    this.value = value;
  }
}

/** A simple value other than false, true, null and undefined: 0 to 19, or 32 to 255. */
export class CborSimple {
  readonly value: number;

  constructor(value: number) {
    this.value = checkInteger('value', value, 0, 255);
    if (value >= 20 && value < 32) throw outOfRange('value', '0 to 19, or 32 to 255', value);
  }
}
