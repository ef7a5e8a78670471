// Heads, numbers and strings, each in its shortest form.
import { bigintBytes } from '../../bytes/bigint.js';
import type { Output } from '../../bytes/streams/output.js';
import { withCode } from '../../errors.js';
import {
  BIGNUM,
  BYTES,
  FLOAT16,
  FLOAT32,
  FLOAT64,
  NEGATIVE,
  NEGATIVE_BIGNUM,
  TAG,
  TEXT,
  UNSIGNED,
} from '../format.js';
import { halfBits } from '../half.js';

/** Up to this many characters, a loop is quicker than calling Buffer. */
const shortText = 48;

/** Writes one byte as it is. */
export function writeByte(out: Output, byte: number): void {
  const at = out.take(1);
  out.bytes[at] = byte;
}

/** Writes a major type with a safe unsigned integer. */
export function writeHead(out: Output, major: number, argument: number): void {
  const at = out.reserve(9);
  const { view } = out;
  if (argument < 24) {
    view.setUint8(at, major | argument);
    out.at = at + 1;
  } else if (argument < 0x100) {
    view.setUint16(at, ((major | 24) << 8) | argument);
    out.at = at + 2;
  } else if (argument < 0x10000) {
    view.setUint8(at, major | 25);
    view.setUint16(at + 1, argument);
    out.at = at + 3;
  } else if (argument < 0x100000000) {
    view.setUint8(at, major | 26);
    view.setUint32(at + 1, argument);
    out.at = at + 5;
  } else {
    view.setUint8(at, major | 27);
    view.setUint32(at + 1, argument / 0x100000000);
    view.setUint32(at + 5, argument >>> 0);
    out.at = at + 9;
  }
}

/** Writes a major type with an unsigned integer of up to 64 bits. */
export function writeWideHead(out: Output, major: number, argument: number | bigint): void {
  if (argument <= Number.MAX_SAFE_INTEGER) {
    writeHead(out, major, Number(argument));
    return;
  }
  const at = out.take(9);
  out.view.setUint8(at, major | 27);
  out.view.setBigUint64(at + 1, BigInt(argument));
}

function writeFloat(out: Output, value: number): void {
  const at = out.reserve(9);
  const { view } = out;
  if (Math.fround(value) !== value && !Number.isNaN(value)) {
    view.setUint8(at, FLOAT64);
    view.setFloat64(at + 1, value);
    out.at = at + 9;
    return;
  }
  const half = halfBits(value);
  view.setUint8(at, half < 0 ? FLOAT32 : FLOAT16);
  if (half < 0) view.setFloat32(at + 1, value);
  else view.setUint16(at + 1, half);
  out.at = at + (half < 0 ? 5 : 3);
}

/** Writes a safe integer as an integer, and any other number, -0 too, as a float. */
export function writeNumber(out: Output, value: number): void {
  if (!Number.isSafeInteger(value) || Object.is(value, -0)) writeFloat(out, value);
  else writeHead(out, value < 0 ? NEGATIVE : UNSIGNED, value < 0 ? -1 - value : value);
}

/** Writes an integer, as a bignum only past 64 bits. */
export function writeBigint(out: Output, value: bigint): void {
  const argument = value < 0n ? -1n - value : value;
  if (BigInt.asUintN(64, argument) === argument) {
    writeWideHead(out, value < 0n ? NEGATIVE : UNSIGNED, argument);
  } else {
    writeHead(out, TAG, value < 0n ? NEGATIVE_BIGNUM : BIGNUM);
    writeBytes(out, bigintBytes(argument));
  }
}

/** Writes a byte string. */
export function writeBytes(out: Output, bytes: Uint8Array): void {
  writeHead(out, BYTES, bytes.length);
  out.append(bytes);
}

function writeAnyText(out: Output, text: string): void {
  if (!text.isWellFormed()) {
    const found = `a lone surrogate at index ${text.search(/\p{Surrogate}/u)}`;
    const message = `text must be valid Unicode; got ${found}. toWellFormed() replaces those`;
    throw withCode('ERR_HAGANE_INVALID_UTF8', new TypeError(message));
  }
  const length = Buffer.byteLength(text);
  writeHead(out, TEXT, length);
  const at = out.take(length);
  out.bytes.write(text, at, length);
}

/** Writes a text string. It copies as if the text were short ASCII, and starts again if not. */
export function writeText(out: Output, text: string): void {
  const { length } = text;
  if (length <= shortText) {
    const at = out.reserve(length + 2);
    const { bytes } = out;
    const start = at + (length < 24 ? 1 : 2);
    let seen = 0;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      seen |= code;
      bytes[start + i] = code;
    }
    if (seen < 0x80) {
      bytes[at] = TEXT | Math.min(length, 24);
      if (length >= 24) bytes[at + 1] = length;
      out.at = start + length;
      return;
    }
  }
  writeAnyText(out, text);
}
