// The keys of version 1 payloads: 32 bytes for AES, secp256k1 for ECIES and signatures.
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { asFixedBytes, keyLength } from '../../bytes/fixed.js';
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { randomBytes } from '../../bytes/random.js';
import { invalidLength, withCode } from '../../errors.js';

/** An uncompressed point: `04`, x and y. */
export const publicKeyLength = 65;

function invalidKey(message: string): RangeError {
  return withCode('ERR_HAGANE_INVALID_KEY', new RangeError(message));
}

/** A secp256k1 scalar. */
export function checkSecretKey(name: string, value: unknown): Uint8Array {
  const key = asFixedBytes(value, name);
  if (secp256k1.utils.isValidSecretKey(key)) return key;
  throw invalidKey(`${name} must be above 0 and below the order of secp256k1`);
}

/** A point on secp256k1, compressed or not. */
export function checkPublicKey(value: unknown): Uint8Array {
  const key = asBytes(value, 'publicKey', "fromHex() from 'hagane/bytes'");
  if (key.length !== publicKeyLength && key.length !== 33) {
    throw invalidLength('publicKey', '65 or 33 bytes', key.length);
  }
  if (secp256k1.utils.isValidPublicKey(key)) return key;
  throw invalidKey('publicKey must be a point on secp256k1');
}

/** A new key for `encryptSymmetric`. */
export function generateSymmetricKey(): Uint8Array {
  return randomBytes(keyLength);
}

/** A new secp256k1 secret key, for `decryptAsymmetric` or for signing. */
export function generateSecretKey(): Uint8Array {
  return secp256k1.utils.randomSecretKey();
}

/** The 65-byte public key of a secp256k1 secret key. */
export function publicKeyOf(secretKey: BytesLike): Uint8Array {
  return secp256k1.getPublicKey(checkSecretKey('secretKey', secretKey), false);
}
