import { checkFlag, checkOptions, checkString, withCode } from '../errors.js';
import { asBytes, type BytesLike } from './input.js';

export interface HexOptions {
  /** Upper-case digits. */
  upper?: boolean;
  /** Start with `0x`. */
  prefix?: boolean;
}

/** Bytes as hex, in lower case and without a prefix unless asked. */
export function toHex(bytes: BytesLike, options?: HexOptions): string {
  const { upper, prefix } = checkOptions(options);
  const view = asBytes(bytes, 'bytes');
  const hex = Buffer.from(view.buffer, view.byteOffset, view.length).toString('hex');
  const digits = checkFlag('upper', upper) ? hex.toUpperCase() : hex;
  return checkFlag('prefix', prefix) ? `0x${digits}` : digits;
}

/** Hex in either case, with or without `0x`, as bytes. */
export function fromHex(text: string): Uint8Array {
  const start = /^0x/i.test(checkString('hex', text)) ? 2 : 0;
  const digits = text.slice(start);
  const stray = /[^0-9a-fA-F]/u.exec(digits);
  if (stray) {
    const found = `${JSON.stringify(stray[0])} at position ${start + stray.index}`;
    throw withCode('ERR_HAGANE_INVALID_HEX', new TypeError(`expected a hex digit; got ${found}`));
  }
  if (digits.length % 2 !== 0) {
    const message = `hex must have an even number of digits; got ${digits.length}`;
    throw withCode('ERR_HAGANE_INVALID_LENGTH', new RangeError(message));
  }
  const bytes = new Uint8Array(digits.length / 2);
  Buffer.from(bytes.buffer).write(digits, 'hex');
  return bytes;
}
