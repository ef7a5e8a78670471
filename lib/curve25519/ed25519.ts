import { asFixedBytes } from '../bytes/fixed.js';
import { asBytes, type BytesLike } from '../bytes/input.js';
import { invalidType, usedAfterClear } from '../errors.js';
import { nativeCurve25519 as native, request, type NativeMessage } from '../native/curve25519.js';
import { allocateState, type NativeState } from '../native/state.js';
import {
  KeyPair,
  keyObjectConversions,
  ownSecretKey,
  type KeyObjectConversions,
} from './key-pair.js';

const signatureLength = 64;

/** Only this file can reach a pair's signing key. */
let signingKeyOf: (pair: unknown) => NativeState;

/** What `ed25519.keyPair()` gives. Its `secretKey` is the 32-byte seed. */
export class Ed25519KeyPair extends KeyPair<'ed25519'> {
  /** The expanded seed with its own public key. Signing under any other would reveal the secret. */
  #signingKey: NativeState | undefined;

  /** @internal */
  constructor(seed?: BytesLike) {
    const own = ownSecretKey(seed, 'seed');
    const signingKey = allocateState(native.signingKeySize);
    request.secretKey.set(own);
    native.ed25519Expand(signingKey.buffer, signingKey.offset);
    super('ed25519', own, request.publicKey.slice());
    this.#signingKey = signingKey;
  }

  override clear(): void {
    const key = this.#signingKey;
    if (key) new Uint8Array(key.buffer, key.offset, native.signingKeySize).fill(0);
    this.#signingKey = undefined;
    super.clear();
  }

  static {
    signingKeyOf = (pair) => {
      if (typeof pair !== 'object' || pair === null || !(#signingKey in pair)) {
        throw invalidType('pair', 'a key pair from ed25519.keyPair()', pair);
      }
      if (!pair.#signingKey) throw usedAfterClear('key pair');
      return pair.#signingKey;
    };
  }
}

/** The type of `ed25519`. Seeds and public keys are 32 bytes, and signatures 64. */
export interface Ed25519 extends KeyObjectConversions<Ed25519KeyPair> {
  /** The pair of this seed, or of a random one. */
  readonly keyPair: (seed?: BytesLike) => Ed25519KeyPair;
  /** The signature, which is the same each time for one pair and message. */
  readonly sign: (pair: Ed25519KeyPair, message: BytesLike) => Uint8Array<ArrayBuffer>;
  /** Whether the signature holds by libsodium's rules. Throws only for a wrong type or length. */
  readonly verify: (publicKey: BytesLike, message: BytesLike, signature: BytesLike) => boolean;
}

/** Puts a message in the request if it fits there. */
function handOver(message: Uint8Array, length: number): NativeMessage {
  if (length > request.message.length) return message;
  request.message.set(message);
  return length;
}

function keyPair(seed?: BytesLike): Ed25519KeyPair {
  return new Ed25519KeyPair(seed);
}

function sign(pair: Ed25519KeyPair, message: BytesLike): Uint8Array<ArrayBuffer> {
  // A subclass's getter could clear the pair, so the key is fetched after the message is read.
  const bytes = asBytes(message, 'message');
  const { length } = bytes;
  const { buffer, offset } = signingKeyOf(pair);
  native.ed25519Sign(buffer, offset, handOver(bytes, length));
  return request.signature.slice();
}

function verify(publicKey: BytesLike, message: BytesLike, signature: BytesLike): boolean {
  const key = asFixedBytes(publicKey, 'publicKey');
  const bytes = asBytes(message, 'message');
  const { length } = bytes;
  request.signature.set(asFixedBytes(signature, 'signature', signatureLength));
  request.publicKey.set(key);
  return native.ed25519Verify(handOver(bytes, length));
}

/** Ed25519 signatures (RFC 8032). */
export const ed25519: Ed25519 = Object.freeze({
  keyPair,
  sign,
  verify,
  ...keyObjectConversions('ed25519', keyPair),
});
