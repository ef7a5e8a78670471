// The addon's AEAD calls, and the request that they read from the scratch area.
import { addon, scratch } from './addon.js';

/** The ciphers, as the core names them. */
export type AeadName = 'chacha20poly1305' | 'xchacha20poly1305' | 'aes128gcm' | 'aes256gcm';

/** Every cipher's tag, in bytes. */
export const TAG_LENGTH = 16;

/** What the core says of a cipher. */
export interface AeadFacts {
  readonly id: number;
  readonly keyLength: number;
  readonly nonceLength: number;
  /** Equal to `keyLength` where the key needs no preparing. */
  readonly stateSize: number;
  /** The longest plaintext. */
  readonly maxLength: number;
}

/** A tag follows its ciphertext. A call that gives `false` or `null` met a wrong one. */
interface NativeAead extends Record<AeadName, AeadFacts> {
  /** Expands the key that lies at the start of the state. */
  prepare: (state: ArrayBuffer, offset: number) => void;
  /** Works in place on the request's text. */
  cryptShort: (state: ArrayBuffer, offset: number) => boolean;
  /** Reads `aad` only where the request says that it did not fit there. */
  cryptLong: (
    state: ArrayBuffer,
    offset: number,
    out: Uint8Array,
    input: Uint8Array,
    aad: Uint8Array,
  ) => boolean;
  /** Has copied the state and the nonce when it returns. */
  cryptAsync: (
    state: ArrayBuffer,
    offset: number,
    input: Uint8Array,
    aad: Uint8Array,
  ) => Promise<ArrayBuffer | null>;
  /** Unauthenticated AES-128 or AES-256 in place, with a 128-bit big-endian counter. */
  aesCtr: (text: Uint8Array, key: Uint8Array, counter: Uint8Array) => void;
}

/** The calls, and each cipher's facts under its name. */
export const nativeAead = addon.aead as NativeAead;

/** The request, laid out as `hg_aead_request` in native/addon/aead_request.h. */
export const request = {
  /** The cipher's id, 1 for opening, and the lengths of the associated data and the text. */
  fields: new Uint32Array(scratch.buffer, 0, 4),
  nonce: scratch.subarray(16, 64),
  aad: scratch.subarray(64, 1024),
  text: scratch.subarray(1024),
} as const;
