// Raw keys to and from the KeyObjects of node:crypto, by way of the DER forms of RFC 8410.
// Unlike a JWK's strings, these can be wiped.
import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { isKeyObject } from 'node:util/types';
import { asFixedBytes, keyLength } from '../bytes/fixed.js';
import { invalidType, withCode } from '../errors.js';

/** As a KeyObject's `asymmetricKeyType` has it. */
export type Algorithm = 'x25519' | 'ed25519';

/** 1.3.101.110 and 1.3.101.112. */
const identifiers = { x25519: '300506032b656e', ed25519: '300506032b6570' };

/** In memory of its own, as Buffer's pool would keep a copy of the key. */
function der(header: string, key: Uint8Array): Buffer {
  const encoded = Buffer.alloc(header.length / 2 + keyLength);
  encoded.set(key, encoded.write(header, 'hex'));
  return encoded;
}

/** The key ends each encoding that Node writes. */
function takeKey(encoded: Buffer): Uint8Array<ArrayBuffer> {
  const key = new Uint8Array(encoded.subarray(-keyLength));
  encoded.fill(0);
  return key;
}

function checkKeyObject(key: KeyObject, algorithm: Algorithm, types: readonly string[]): void {
  const expected = `a ${types.join(' or ')} ${algorithm} KeyObject`;
  if (!isKeyObject(key)) throw invalidType('key', expected, key);
  if (key.asymmetricKeyType === algorithm && types.includes(key.type)) return;
  const found = [key.type, key.asymmetricKeyType].join(' ').trim();
  const message = `key must be ${expected}; got a ${found} KeyObject`;
  throw withCode('ERR_HAGANE_INVALID_TYPE', new TypeError(message));
}

/** A private KeyObject. */
export function secretKeyToKeyObject(algorithm: Algorithm, secretKey: Uint8Array): KeyObject {
  const key = der(
    `302e020100${identifiers[algorithm]}04220420`,
    asFixedBytes(secretKey, 'secretKey'),
  );
  try {
    return createPrivateKey({ key, format: 'der', type: 'pkcs8' });
  } finally {
    key.fill(0);
  }
}

/** A new array that the caller wipes. */
export function secretKeyFromKeyObject(
  algorithm: Algorithm,
  key: KeyObject,
): Uint8Array<ArrayBuffer> {
  checkKeyObject(key, algorithm, ['private']);
  return takeKey(key.export({ format: 'der', type: 'pkcs8' }));
}

/** A public KeyObject. */
export function publicKeyToKeyObject(algorithm: Algorithm, publicKey: unknown): KeyObject {
  const key = der(`302a${identifiers[algorithm]}032100`, asFixedBytes(publicKey, 'publicKey'));
  return createPublicKey({ key, format: 'der', type: 'spki' });
}

/** Takes a public or a private KeyObject. */
export function publicKeyFromKeyObject(
  algorithm: Algorithm,
  key: KeyObject,
): Uint8Array<ArrayBuffer> {
  checkKeyObject(key, algorithm, ['public', 'private']);
  const publicHalf = key.type === 'private' ? createPublicKey(key) : key;
  return takeKey(publicHalf.export({ format: 'der', type: 'spki' }));
}
