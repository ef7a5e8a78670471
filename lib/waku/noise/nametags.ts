// Nametags let a reader pick its messages out of a content topic that anyone can post to.
import { toHex } from '../../bytes/hex.js';
import { hkdf, sha256 } from '../../digest/index.js';
import { maxNonce } from '../../noise/cipher-state.js';
import { noBytes } from '../../noise/constants.js';
import { nametagLength } from './payload.js';

const secretLength = 32;
/** Messages that a reader recognises from the next one on, as in the other implementations. */
const windowSize = 50;
/** Messages that were passed over and may still come. Beyond it the oldest is given up. */
const maxMissed = 1000;

/** Bytes that follow from the handshake hash. */
export function deriveFromHash(handshakeHash: Uint8Array, length: number): Uint8Array {
  return hkdf(sha256, noBytes, { salt: handshakeHash, length });
}

/** The nametags of one direction. A message's number is its nonce. */
export class NametagSequence {
  /** The secret, then the number. */
  readonly #input = new Uint8Array(secretLength + 8);
  readonly #view = new DataView(this.#input.buffer);

  constructor(handshakeHash: Uint8Array, fromInitiator: boolean) {
    const secrets = deriveFromHash(handshakeHash, 2 * secretLength);
    // The opposite order to the cipher keys'.
    const start = fromInitiator ? secretLength : 0;
    this.#input.set(secrets.subarray(start, start + secretLength));
    secrets.fill(0);
  }

  at(number: bigint): Uint8Array {
    this.#view.setBigUint64(secretLength, number, true);
    return sha256(this.#input).slice(0, nametagLength);
  }

  wipe(): void {
    this.#input.fill(0);
  }
}

/** The messages that a reader still expects, each once. */
export class NametagWindow {
  readonly #sequence: NametagSequence;
  // Both go from a nametag in hex to its number, oldest first.
  readonly #ahead = new Map<string, bigint>();
  readonly #missed = new Map<string, bigint>();
  #end = 0n;

  constructor(sequence: NametagSequence) {
    this.#sequence = sequence;
    this.moveTo(0n);
  }

  /** The number of an expected message. */
  find(nametag: Uint8Array): bigint | undefined {
    const key = toHex(nametag);
    return this.#ahead.get(key) ?? this.#missed.get(key);
  }

  /** Ticks a message off. Those before it that have not come may still do so. */
  accept(nametag: Uint8Array, number: bigint): void {
    if (this.#missed.size > 0 && this.#missed.delete(toHex(nametag))) return;
    for (const [key, earlier] of this.#ahead) {
      if (earlier === number) break;
      this.#missed.set(key, earlier);
    }
    for (const key of this.#missed.keys()) {
      if (this.#missed.size <= maxMissed) break;
      this.#missed.delete(key);
    }
    this.moveTo(number + 1n);
  }

  /** Starts the window at this number, which is not before its present start. */
  moveTo(next: bigint): void {
    for (const [key, number] of this.#ahead) {
      if (number >= next) break;
      this.#ahead.delete(key);
    }
    if (this.#end < next) this.#end = next;
    for (; this.#ahead.size < windowSize && this.#end < maxNonce; this.#end++) {
      this.#ahead.set(toHex(this.#sequence.at(this.#end)), this.#end);
    }
  }

  wipe(): void {
    this.#sequence.wipe();
    this.#ahead.clear();
    this.#missed.clear();
  }
}
