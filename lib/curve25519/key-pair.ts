// What X25519 and Ed25519 keys have in common.
import { randomFillSync, type KeyObject } from 'node:crypto';
import { asFixedBytes, keyLength } from '../bytes/fixed.js';
import { toHex } from '../bytes/hex.js';
import type { BytesLike } from '../bytes/input.js';
import { usedAfterClear } from '../errors.js';
import {
  publicKeyFromKeyObject,
  publicKeyToKeyObject,
  secretKeyFromKeyObject,
  secretKeyToKeyObject,
  type Algorithm,
} from './key-object.js';

/** A pair's own copy of a secret key, or a random one. */
export function ownSecretKey(value: unknown, name: string): Uint8Array<ArrayBuffer> {
  if (value === undefined) return randomFillSync(new Uint8Array(keyLength));
  return new Uint8Array(asFixedBytes(value, name));
}

/** A secret key and the public key that it gives. Printing it shows only the public key. */
export abstract class KeyPair<Name extends Algorithm> {
  readonly #algorithm: Name;
  readonly #publicKey: Uint8Array<ArrayBuffer>;
  #secretKey: Uint8Array<ArrayBuffer> | undefined;

  protected constructor(
    algorithm: Name,
    secretKey: Uint8Array<ArrayBuffer>,
    publicKey: Uint8Array<ArrayBuffer>,
  ) {
    this.#algorithm = algorithm;
    this.#secretKey = secretKey;
    this.#publicKey = publicKey;
  }

  /** Tells the two kinds of pair apart. */
  get algorithm(): Name {
    return this.#algorithm;
  }

  /** 32 bytes. Stays readable after `clear()`. */
  get publicKey(): Uint8Array<ArrayBuffer> {
    return this.#publicKey;
  }

  /** 32 bytes: the pair's own array, which `clear()` wipes. */
  get secretKey(): Uint8Array<ArrayBuffer> {
    if (!this.#secretKey) throw usedAfterClear('key pair');
    return this.#secretKey;
  }

  /** The secret key as a private KeyObject of `node:crypto`, which `clear()` does not reach. */
  toKeyObject(): KeyObject {
    return secretKeyToKeyObject(this.#algorithm, this.secretKey);
  }

  /** Wipes the secret key. Any later use of it throws. */
  clear(): void {
    // An array whose memory was transferred away is empty, and would throw.
    if (this.#secretKey?.length) this.#secretKey.fill(0);
    this.#secretKey = undefined;
  }

  /** The public half only, in hex. */
  toJSON(): { algorithm: Name; publicKey: string } {
    return { algorithm: this.#algorithm, publicKey: toHex(this.#publicKey) };
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `${this.constructor.name} { publicKey: ${toHex(this.#publicKey)} }`;
  }
}

/** Conversions to and from the KeyObjects of `node:crypto`; a pair has `toKeyObject()`. */
export interface KeyObjectConversions<Pair> {
  /** The pair of a private KeyObject. */
  readonly keyPairFromKeyObject: (key: KeyObject) => Pair;
  /** The 32-byte public key of a public or private KeyObject. */
  readonly publicKeyFromKeyObject: (key: KeyObject) => Uint8Array<ArrayBuffer>;
  /** A public KeyObject. */
  readonly publicKeyToKeyObject: (publicKey: BytesLike) => KeyObject;
}

/** The conversions for one algorithm. */
export function keyObjectConversions<Pair>(
  algorithm: Algorithm,
  keyPair: (secretKey: Uint8Array) => Pair,
): KeyObjectConversions<Pair> {
  return {
    keyPairFromKeyObject(key) {
      const secretKey = secretKeyFromKeyObject(algorithm, key);
      const pair = keyPair(secretKey);
      secretKey.fill(0);
      return pair;
    },
    publicKeyFromKeyObject: (key) => publicKeyFromKeyObject(algorithm, key),
    publicKeyToKeyObject: (publicKey) => publicKeyToKeyObject(algorithm, publicKey),
  };
}
