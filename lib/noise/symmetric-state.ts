// The SymmetricState object (section 5.2).
import { concatBytes } from '../bytes/concat.js';
import { copyOf } from '../bytes/memory.js';
import { CipherState } from './cipher-state.js';
import { keyLength, noBytes } from './constants.js';
import { deriveKeys, extendHash } from './hashing.js';
import type { Protocol } from './protocol.js';

/** It keeps `k` and `n` as plain values, so that a message can work on a copy of the state. */
export class SymmetricState {
  readonly #protocol: Protocol;
  #ck: Uint8Array;
  #h: Uint8Array;
  #k: Uint8Array | undefined;
  #n = 0n;

  constructor(protocol: Protocol) {
    this.#protocol = protocol;
    this.#h = protocol.initialHash.slice();
    this.#ck = protocol.initialHash.slice();
  }

  /** A copy of `h`. */
  get handshakeHash(): Uint8Array {
    return this.#h.slice();
  }

  mixKey(material: Uint8Array): void {
    const [ck, k] = this.#derive(material, 2);
    this.#replaceKeys(ck, k);
  }

  mixHash(data: Uint8Array): void {
    extendHash(this.#protocol.hash, this.#h, data);
  }

  mixKeyAndHash(material: Uint8Array): void {
    const [ck, h, k] = this.#derive(material, 3);
    this.mixHash(h);
    h.fill(0);
    this.#replaceKeys(ck, k);
  }

  /** `extraAd` follows `h` in the associated data. Noise itself has none. */
  encryptAndHash(plaintext: Uint8Array, extraAd: Uint8Array = noBytes): Uint8Array {
    const ciphertext = this.#crypt('encrypt', plaintext, extraAd);
    this.mixHash(ciphertext);
    return ciphertext;
  }

  decryptAndHash(ciphertext: Uint8Array, extraAd: Uint8Array = noBytes): Uint8Array {
    const plaintext = this.#crypt('decrypt', ciphertext, extraAd);
    this.mixHash(ciphertext);
    return plaintext;
  }

  /** The initiator's sending state, then the responder's. */
  split(maxLength: number): CipherState[] {
    const { cipher, pattern } = this.#protocol;
    return this.#derive(noBytes, 2).map((output, i) => {
      const key = truncate(output);
      const state = new CipherState(cipher, pattern.oneWay && i === 1 ? undefined : key, maxLength);
      key.fill(0);
      return state;
    });
  }

  clone(): SymmetricState {
    const copy = new SymmetricState(this.#protocol);
    copy.#ck.set(this.#ck);
    copy.#h.set(this.#h);
    copy.#k = this.#k?.slice();
    copy.#n = this.#n;
    return copy;
  }

  /** Wipes `ck` and `k`. `h` is no secret. */
  wipe(): void {
    this.#ck.fill(0);
    this.#k?.fill(0);
  }

  #derive(material: Uint8Array, count: number): Uint8Array[] {
    return deriveKeys(this.#protocol.hash, this.#ck, material, count);
  }

  #replaceKeys(ck: Uint8Array, k: Uint8Array): void {
    this.wipe();
    this.#ck = ck;
    this.#k = truncate(k);
    this.#n = 0n;
  }

  #crypt(direction: 'encrypt' | 'decrypt', input: Uint8Array, extraAd: Uint8Array): Uint8Array {
    if (!this.#k) return copyOf(input, 0, input.length);
    const ad = extraAd.length === 0 ? this.#h : concatBytes(this.#h, extraAd);
    const cipher = new CipherState(this.#protocol.cipher, this.#k, Infinity);
    try {
      if (this.#n > 0n) cipher.setNonce(this.#n);
      const output = cipher[direction](input, ad);
      this.#n++;
      return output;
    } finally {
      cipher.clear();
    }
  }
}

/** A cipher key from an output of the hash, which it uses up. */
function truncate(output: Uint8Array): Uint8Array {
  if (output.length === keyLength) return output;
  const key = output.slice(0, keyLength);
  output.fill(0);
  return key;
}
