// hagane/aead: authenticated encryption.
import type { BytesLike } from '../bytes/input.js';
import { nativeAead, TAG_LENGTH, type AeadName } from '../native/aead.js';
import { Cipher } from './cipher.js';
import { prepareKey } from './key.js';

export type { BytesLike, Cipher };

/** An algorithm. Lengths are in bytes. */
export interface Aead {
  /** Prepares a copy of the key, so the caller may wipe theirs. */
  (key: BytesLike): Cipher;
  readonly name: string;
  readonly keyLength: number;
  readonly nonceLength: number;
  readonly tagLength: number;
}

function define(name: AeadName): Aead {
  const facts = nativeAead[name];
  const { keyLength, nonceLength } = facts;
  const create = (key: BytesLike): Cipher => new Cipher(prepareKey(facts, key));
  Object.defineProperty(create, 'name', { value: name });
  return Object.freeze(Object.assign(create, { keyLength, nonceLength, tagLength: TAG_LENGTH }));
}

/** ChaCha20-Poly1305 (RFC 8439): a 32-byte key and a 12-byte nonce, which should be a counter. */
export const chacha20poly1305 = define('chacha20poly1305');
/** XChaCha20-Poly1305: a 32-byte key and a 24-byte nonce, which may be random. */
export const xchacha20poly1305 = define('xchacha20poly1305');
/** AES-128-GCM: a 16-byte key and a 12-byte nonce, which should be a counter. */
export const aes128gcm = define('aes128gcm');
/** AES-256-GCM: a 32-byte key and a 12-byte nonce, which should be a counter. */
export const aes256gcm = define('aes256gcm');
