// The CipherState object (section 5.1).
import type { Cipher } from '../aead/index.js';
import { asBytes, type BytesLike } from '../bytes/input.js';
import { invalidType, outOfRange, usedAfterClear } from '../errors.js';
import { keyLength, maxMessageLength, noBytes, tagLength } from './constants.js';
import { checkMessageLength, noiseError } from './errors.js';
import type { CipherFunction } from './protocol.js';

/** Reserved for `rekey`, so no message has it. */
export const maxNonce = 2n ** 64n - 1n;
const maxWord = 2 ** 32 - 1;

// The cipher copies its nonce before any other code runs, so all states share this one.
const nonceBytes = new Uint8Array(12);
const nonceView = new DataView(nonceBytes.buffer);

function encodeNonce({ littleEndian }: CipherFunction, high: number, low: number): Uint8Array {
  nonceView.setUint32(4, littleEndian ? low : high, littleEndian);
  nonceView.setUint32(8, littleEndian ? high : low, littleEndian);
  return nonceBytes;
}

const asAd = (ad: unknown): Uint8Array => (ad === undefined ? noBytes : asBytes(ad, 'ad'));

/** One direction of a channel: a key, and a nonce that counts its messages. */
export class CipherState {
  readonly #function: CipherFunction;
  readonly #maxLength: number;
  #cipher: Cipher | 'absent' | 'cleared';
  // The nonce in two words, which count faster than a bigint.
  #high = 0;
  #low = 0;
  #hasEncrypted = false;

  /** @internal Without a key it stands for the direction that a one-way pattern lacks. */
  constructor(cipher: CipherFunction, key: Uint8Array | undefined, maxLength = maxMessageLength) {
    this.#function = cipher;
    this.#maxLength = maxLength;
    this.#cipher = key ? cipher.aead(key) : 'absent';
  }

  /** The nonce of the next message. */
  get nonce(): bigint {
    this.#liveCipher();
    return (BigInt(this.#high) << 32n) | BigInt(this.#low);
  }

  /** For transports that lose or reorder messages. A key that has encrypted can only go forward. */
  setNonce(nonce: bigint): void {
    if (typeof nonce !== 'bigint') throw invalidType('nonce', 'a bigint', nonce);
    if (nonce < 0n || nonce > maxNonce) throw outOfRange('nonce', 'from 0 to 2^64 - 1', nonce);
    this.#liveCipher();
    if (this.#hasEncrypted && nonce < this.nonce) {
      const expected = `at least ${this.nonce}, so that none encrypts twice`;
      throw noiseError('REUSED_NONCE', `nonce must be ${expected}; got ${nonce}`);
    }
    this.#high = Number(nonce >> 32n);
    this.#low = Number(BigInt.asUintN(32, nonce));
  }

  /** The next message: at most 65,519 bytes of plaintext, encrypted, then a 16-byte tag. */
  encrypt(plaintext: BytesLike, ad?: BytesLike): Uint8Array<ArrayBuffer> {
    const bytes = asBytes(plaintext, 'plaintext');
    const associated = asAd(ad);
    checkMessageLength('plaintext', bytes.length, 0, this.#maxLength - tagLength);
    const message = this.#liveCipher().seal(this.#nextNonce(), bytes, associated);
    this.#hasEncrypted = true;
    this.#advance();
    return message;
  }

  /** The plaintext of the next message. After `ERR_HAGANE_AUTH` that message is still expected. */
  decrypt(message: BytesLike, ad?: BytesLike): Uint8Array<ArrayBuffer> {
    const bytes = asBytes(message, 'message');
    const associated = asAd(ad);
    checkMessageLength('message', bytes.length, tagLength, this.#maxLength);
    const plaintext = this.#liveCipher().open(this.#nextNonce(), bytes, associated);
    this.#advance();
    return plaintext;
  }

  /** @internal For a plaintext of checked length, which may lie at the start of `out`. */
  encryptInto(out: Uint8Array, plaintext: Uint8Array): void {
    this.#liveCipher().sealInto(out, this.#nextNonce(), plaintext);
    this.#hasEncrypted = true;
    this.#advance();
  }

  /** @internal For a message of checked length, which may start where `out` does. */
  decryptInto(out: Uint8Array, message: Uint8Array): void {
    this.#liveCipher().openInto(out, this.#nextNonce(), message);
    this.#advance();
  }

  /** Replaces the key with one derived from it. The nonce goes on counting (section 11.3). */
  rekey(): void {
    const old = this.#liveCipher();
    const sealed = old.seal(
      encodeNonce(this.#function, maxWord, maxWord),
      new Uint8Array(keyLength),
    );
    const key = sealed.slice(0, keyLength);
    this.#cipher = this.#function.aead(key);
    this.#hasEncrypted = false;
    old.clear();
    key.fill(0);
    sealed.fill(0);
  }

  /** Wipes the key. Any later use throws. */
  clear(): void {
    if (typeof this.#cipher === 'object') this.#cipher.clear();
    this.#cipher = 'cleared';
  }

  #liveCipher(): Cipher {
    if (typeof this.#cipher === 'object') return this.#cipher;
    if (this.#cipher === 'cleared') throw usedAfterClear('cipher state');
    const message = 'after a one-way handshake only the initiator sends; got the other direction';
    throw noiseError('OUT_OF_TURN', message);
  }

  #nextNonce(): Uint8Array {
    if (this.#low === maxWord && this.#high === maxWord) throw nonceExhausted();
    return encodeNonce(this.#function, this.#high, this.#low);
  }

  #advance(): void {
    if (this.#low < maxWord) {
      this.#low++;
    } else {
      this.#low = 0;
      this.#high++;
    }
  }
}

/** The end of a channel's life. */
export function nonceExhausted(): Error {
  const message = 'the nonce must be below 2^64 - 1; got that value, so start a new handshake';
  return noiseError('NONCE_EXHAUSTED', message);
}
