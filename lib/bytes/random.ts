import { randomFillSync } from 'node:crypto';
import { checkInteger } from '../errors.js';

/** The most that `node:crypto` gives in one call. */
const maxRandomBytes = 2 ** 31 - 1;

/** Bytes from the cryptographically secure generator of `node:crypto`. */
export function randomBytes(length: number): Uint8Array<ArrayBuffer> {
  return randomFillSync(new Uint8Array(checkInteger('length', length, 0, maxRandomBytes)));
}
