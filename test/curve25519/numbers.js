import { hex, seededBytes, unhex } from '../support/bytes.js';

export const p = 2n ** 255n - 19n;
export const order = 2n ** 252n + 27742317777372353535851937790883648493n;

export const toNumber = (bytes) => BigInt(`0x${hex(Uint8Array.from(bytes).reverse())}`);
export const toBytes = (number) => unhex(number.toString(16).padStart(64, '0')).reverse();

/** `count` arrays of 32 bytes. */
export function seededKeys(count, seed) {
  const bytes = seededBytes(32 * count, seed);
  return Array.from({ length: count }, (_, i) => bytes.slice(32 * i, 32 * i + 32));
}

/** Each number, and those up to `distance` away that are not negative. */
export function around(numbers, distance = 1) {
  const offsets = Array.from({ length: 2 * distance + 1 }, (_, i) => BigInt(i - distance));
  return numbers.flatMap((n) => offsets.map((offset) => n + offset)).filter((n) => n >= 0n);
}
