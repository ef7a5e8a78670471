import { asBytes, type BytesLike } from '../bytes/input.js';
import { crypt, cryptAsync, cryptInto } from './crypt.js';
import { clearKey, type Key } from './key.js';

const SEAL = false;
const OPEN = true;
const NO_BYTES = new Uint8Array(0);

function asAad(value: unknown): Uint8Array {
  return value === undefined ? NO_BYTES : asBytes(value, 'aad');
}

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
    return crypt(
      this.#key,
      SEAL,
      asBytes(nonce, 'nonce'),
      asBytes(plaintext, 'plaintext'),
      asAad(aad),
    );
  }

  /** The plaintext. Throws `ERR_HAGANE_AUTH` unless key, nonce, message and `aad` all match. */
  open(nonce: BytesLike, sealed: BytesLike, aad?: BytesLike): Uint8Array<ArrayBuffer> {
    return crypt(this.#key, OPEN, asBytes(nonce, 'nonce'), asBytes(sealed, 'sealed'), asAad(aad));
  }

  /** As `seal`, into `out`, which may start where `plaintext` does. Returns the bytes written. */
  sealInto(out: BytesLike, nonce: BytesLike, plaintext: BytesLike, aad?: BytesLike): number {
    return cryptInto(
      this.#key,
      SEAL,
      asBytes(out, 'out'),
      asBytes(nonce, 'nonce'),
      asBytes(plaintext, 'plaintext'),
      asAad(aad),
    );
  }

  /**
   * As `open`, into `out`, which may start where `sealed` does. Returns the bytes written. Failed
   * authentication leaves zeros where the plaintext would be.
   */
  openInto(out: BytesLike, nonce: BytesLike, sealed: BytesLike, aad?: BytesLike): number {
    return cryptInto(
      this.#key,
      OPEN,
      asBytes(out, 'out'),
      asBytes(nonce, 'nonce'),
      asBytes(sealed, 'sealed'),
      asAad(aad),
    );
  }

  /** As `seal`, on the thread pool. Leave an input of over 1 MiB alone until the promise settles. */
  async sealAsync(
    nonce: BytesLike,
    plaintext: BytesLike,
    aad?: BytesLike,
  ): Promise<Uint8Array<ArrayBuffer>> {
    return cryptAsync(
      this.#key,
      SEAL,
      asBytes(nonce, 'nonce'),
      asBytes(plaintext, 'plaintext'),
      asAad(aad),
    );
  }

  /** As `open`, on the thread pool. Leave an input of over 1 MiB alone until the promise settles. */
  async openAsync(
    nonce: BytesLike,
    sealed: BytesLike,
    aad?: BytesLike,
  ): Promise<Uint8Array<ArrayBuffer>> {
    return cryptAsync(
      this.#key,
      OPEN,
      asBytes(nonce, 'nonce'),
      asBytes(sealed, 'sealed'),
      asAad(aad),
    );
  }

  /** Wipes the key. Later calls throw; async calls already made finish on their own copy. */
  clear(): void {
    clearKey(this.#key);
  }
}
