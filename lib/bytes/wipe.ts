import { asBytes, type BytesLike } from './input.js';

/** Overwrites the bytes with zeros. */
export function wipe(bytes: BytesLike): void {
  asBytes(bytes, 'bytes', 'bytes from the start: a string cannot be wiped').fill(0);
}
