import { asBytes } from '../bytes/input.js';
import { invalidLength } from '../errors.js';

/** Of every key, seed and shared secret. */
export const keyLength = 32;

/** Bytes of one length, without a copy. */
export function asFixedBytes(value: unknown, name: string, length = keyLength): Uint8Array {
  const bytes = asBytes(value, name, "fromHex() or base64.decode() from 'hagane/bytes'");
  if (bytes.length !== length) throw invalidLength(name, `${length} bytes`, bytes.length);
  return bytes;
}
