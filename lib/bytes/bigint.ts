// Unsigned big-endian bytes and bigints. Hex is the one route between them that takes linear time.
import { fromHex, toHex } from './hex.js';

/** The value of the bytes; 0 for none. */
export function bigintFrom(bytes: Uint8Array): bigint {
  return BigInt(`0x0${toHex(bytes)}`);
}

/** The fewest bytes that hold the value, or `width` if that is more. */
export function bigintBytes(value: bigint, width = 0): Uint8Array {
  const digits = value.toString(16);
  return fromHex(digits.padStart(Math.max(2 * width, digits.length + (digits.length % 2)), '0'));
}
