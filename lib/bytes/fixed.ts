import { invalidLength } from '../errors.js';
import { asBytes } from './input.js';

/** Of every Curve25519 key, seed and shared secret, and of the keys of Noise and Waku. */
export const keyLength = 32;

/** Bytes of one length, by default a key's, without a copy. */
export function asFixedBytes(value: unknown, name: string, length = keyLength): Uint8Array {
  const bytes = asBytes(value, name, "fromHex() or base64.decode() from 'hagane/bytes'");
  if (bytes.length !== length) throw invalidLength(name, `${length} bytes`, bytes.length);
  return bytes;
}
