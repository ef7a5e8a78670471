import { asBytes, type BytesLike } from '../bytes/input.js';
import { allocate, asAad, asNonce, asOutput, openedLength, plaintextLength } from './arguments.js';
import { crypt, cryptAsync, TAG_LENGTH } from './crypt.js';
import { clearKey, type Key } from './key.js';

/**
 * An algorithm with its key. A nonce must never seal two messages under one key. `aad` is
 * associated data: authenticated, but neither encrypted nor included in the result.
 */
export class Cipher {
  readonly #key: Key;

  /** @internal */
  constructor(key: Key) {
    this.#key = key;
  }

  /** The ciphertext, then the tag. */
  seal(nonce: BytesLike, plaintext: BytesLike, aad?: BytesLike): Uint8Array<ArrayBuffer> {
    const key = this.#key;
    const input = asBytes(plaintext, 'plaintext');
    const length = plaintextLength(key.facts, input);
    const out = allocate(length + TAG_LENGTH);
    crypt(key, false, out, asNonce(key.facts, nonce), input, length, asAad(aad));
    return out;
  }

  /** The plaintext. Throws `ERR_HAGANE_AUTH` unless key, nonce, message and `aad` all match. */
  open(nonce: BytesLike, sealed: BytesLike, aad?: BytesLike): Uint8Array<ArrayBuffer> {
    const key = this.#key;
    const input = asBytes(sealed, 'sealed');
    const length = openedLength(key.facts, input);
    const out = allocate(length);
    crypt(key, true, out, asNonce(key.facts, nonce), input, length, asAad(aad));
    return out;
  }

  /** As `seal`, into `out`, which may start where `plaintext` does. Returns the bytes written. */
  sealInto(out: BytesLike, nonce: BytesLike, plaintext: BytesLike, aad?: BytesLike): number {
    const key = this.#key;
    const input = asBytes(plaintext, 'plaintext');
    const length = plaintextLength(key.facts, input);
    const output = asOutput(out, length + TAG_LENGTH, input);
    crypt(key, false, output, asNonce(key.facts, nonce), input, length, asAad(aad));
    return length + TAG_LENGTH;
  }

  /**
   * As `open`, into `out`, which may start where `sealed` does. Returns the bytes written. Failed
   * authentication leaves zeros where the plaintext would be.
   */
  openInto(out: BytesLike, nonce: BytesLike, sealed: BytesLike, aad?: BytesLike): number {
    const key = this.#key;
    const input = asBytes(sealed, 'sealed');
    const length = openedLength(key.facts, input);
    const output = asOutput(out, length, input);
    crypt(key, true, output, asNonce(key.facts, nonce), input, length, asAad(aad));
    return length;
  }

  /** As `seal`, on the thread pool. Leave an input of over 1 MiB alone until the promise settles. */
  async sealAsync(
    nonce: BytesLike,
    plaintext: BytesLike,
    aad?: BytesLike,
  ): Promise<Uint8Array<ArrayBuffer>> {
    const key = this.#key;
    const input = asBytes(plaintext, 'plaintext');
    plaintextLength(key.facts, input);
    return cryptAsync(key, false, asNonce(key.facts, nonce), input, asAad(aad));
  }

  /** As `open`, on the thread pool. Leave an input of over 1 MiB alone until the promise settles. */
  async openAsync(
    nonce: BytesLike,
    sealed: BytesLike,
    aad?: BytesLike,
  ): Promise<Uint8Array<ArrayBuffer>> {
    const key = this.#key;
    const input = asBytes(sealed, 'sealed');
    openedLength(key.facts, input);
    return cryptAsync(key, true, asNonce(key.facts, nonce), input, asAad(aad));
  }

  /** Wipes the key. Later calls throw; async calls already made finish on their own copy. */
  clear(): void {
    clearKey(this.#key);
  }
}
