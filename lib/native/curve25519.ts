// The addon's X25519 and Ed25519 calls, and the request that they read from the scratch area.
import { addon, scratch } from './addon.js';

/** The message itself, or the length of one in the request. */
export type NativeMessage = Uint8Array | number;

/** A call that reads the request's secret key or message wipes it. */
interface NativeCurve25519 {
  readonly signingKeySize: number;
  /** The most keys that one call of `x25519SharedSecrets` takes. */
  readonly maxBatch: number;
  /** Writes the public key. */
  x25519PublicKey: () => void;
  /** Replaces the public key with the shared secret. False if that is all zero. */
  x25519SharedSecret: () => boolean;
  /** Replaces each key of the batch with its shared secret, and flags those that are not zero. */
  x25519SharedSecrets: (count: number) => void;
  /** Expands the secret key into the state, and writes the public key. */
  ed25519Expand: (state: ArrayBuffer, offset: number) => void;
  /** Writes the signature. Reads only a private copy of the message. */
  ed25519Sign: (state: ArrayBuffer, offset: number, message: NativeMessage) => void;
  /** Reads the public key and the signature. */
  ed25519Verify: (message: NativeMessage) => boolean;
}

/** The calls and their limits. */
export const nativeCurve25519 = addon.curve25519 as NativeCurve25519;

/** The request, laid out as in native/addon/curve25519.c. A batch takes the message's place. */
export const request = {
  secretKey: scratch.subarray(0, 32),
  publicKey: scratch.subarray(32, 64),
  signature: scratch.subarray(64, 128),
  message: scratch.subarray(128),
  batchValid: scratch.subarray(128),
  batchKeys: scratch.subarray(128 + nativeCurve25519.maxBatch),
} as const;
