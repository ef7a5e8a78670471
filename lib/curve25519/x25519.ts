// A secret key enters the request last, so that nothing can throw before the call that wipes it.
import { asFixedBytes, keyLength } from '../bytes/fixed.js';
import type { BytesLike } from '../bytes/input.js';
import { invalidType, withCode } from '../errors.js';
import { nativeCurve25519 as native, request } from '../native/curve25519.js';
import {
  KeyPair,
  keyObjectConversions,
  ownSecretKey,
  type KeyObjectConversions,
} from './key-pair.js';

/** What `x25519.keyPair()` gives. */
export class X25519KeyPair extends KeyPair<'x25519'> {
  /** @internal */
  constructor(secretKey?: BytesLike) {
    const own = ownSecretKey(secretKey, 'secretKey');
    super('x25519', own, derivePublicKey(own));
  }
}

/** The type of `x25519`. Keys and shared secrets are 32 bytes. */
export interface X25519 extends KeyObjectConversions<X25519KeyPair> {
  /** A pair with a copy of this secret key, or with a random one. */
  readonly keyPair: (secretKey?: BytesLike) => X25519KeyPair;
  /** The public key of a secret key. */
  readonly publicKey: (secretKey: BytesLike) => Uint8Array<ArrayBuffer>;
  /** Throws `ERR_HAGANE_SMALL_ORDER` if the result is all zero. Hash it before use as a key. */
  readonly sharedSecret: (secretKey: BytesLike, publicKey: BytesLike) => Uint8Array<ArrayBuffer>;
  /** One shared secret for each public key, or `null` where it would be all zero. */
  readonly sharedSecrets: (
    secretKey: BytesLike,
    publicKeys: readonly BytesLike[],
  ) => (Uint8Array<ArrayBuffer> | null)[];
}

function keyPair(secretKey?: BytesLike): X25519KeyPair {
  return new X25519KeyPair(secretKey);
}

function derivePublicKey(secretKey: BytesLike): Uint8Array<ArrayBuffer> {
  request.secretKey.set(asFixedBytes(secretKey, 'secretKey'));
  native.x25519PublicKey();
  return request.publicKey.slice();
}

function sharedSecret(secretKey: BytesLike, publicKey: BytesLike): Uint8Array<ArrayBuffer> {
  const ours = asFixedBytes(secretKey, 'secretKey');
  request.publicKey.set(asFixedBytes(publicKey, 'publicKey'));
  request.secretKey.set(ours);
  if (!native.x25519SharedSecret()) {
    const message = 'publicKey must give a secret; got a point of small order, which gives zero';
    throw withCode('ERR_HAGANE_SMALL_ORDER', new Error(message));
  }
  const secret = request.publicKey.slice();
  request.publicKey.fill(0);
  return secret;
}

function exchangeBatch(
  secretKey: Uint8Array,
  keys: Uint8Array[],
): (Uint8Array<ArrayBuffer> | null)[] {
  const { batchKeys, batchValid } = request;
  for (let i = 0; i < keys.length; i++) batchKeys.set(keys[i], i * keyLength);
  request.secretKey.set(secretKey);
  native.x25519SharedSecrets(keys.length);
  const secrets = keys.map((_, i) =>
    batchValid[i] ? batchKeys.slice(i * keyLength, (i + 1) * keyLength) : null,
  );
  batchKeys.fill(0, 0, keys.length * keyLength);
  return secrets;
}

function sharedSecrets(
  secretKey: BytesLike,
  publicKeys: readonly BytesLike[],
): (Uint8Array<ArrayBuffer> | null)[] {
  if (!Array.isArray(publicKeys)) throw invalidType('publicKeys', 'an array', publicKeys);
  // Copied first: a getter on the list could shrink a key that has been checked.
  const listed = Array.from<unknown>(publicKeys);
  const ours = asFixedBytes(secretKey, 'secretKey');
  const keys = listed.map((key, i) => asFixedBytes(key, `publicKeys[${i}]`));
  const secrets: (Uint8Array<ArrayBuffer> | null)[] = [];
  for (let start = 0; start < keys.length; start += native.maxBatch) {
    secrets.push(...exchangeBatch(ours, keys.slice(start, start + native.maxBatch)));
  }
  return secrets;
}

/** X25519 key agreement (RFC 7748). */
export const x25519: X25519 = Object.freeze({
  keyPair,
  publicKey: derivePublicKey,
  sharedSecret,
  sharedSecrets,
  ...keyObjectConversions('x25519', keyPair),
});
