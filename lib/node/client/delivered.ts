// Which messages have been delivered, for as long as a store may list them again.
import { keyOf } from '../seen.js';
import { overlapMs } from './time.js';

/** Unlike a node's `SeenSet`, this knows up to which timestamp it has forgotten. */
export class Delivered {
  /** No message of a later timestamp has been forgotten. In Unix milliseconds, as all times here. */
  forgottenUpTo = -Infinity;
  readonly #times = new Map<string, number>();
  readonly #capacity: number;

  constructor(capacity = 500_000) {
    this.#capacity = capacity;
  }

  has(hash: Uint8Array): boolean {
    return this.#times.has(keyOf(hash));
  }

  /** `time` must not be before the message's timestamp. */
  add(hash: Uint8Array, time: number): void {
    if (this.#times.set(keyOf(hash), time).size > this.#capacity) this.#makeRoom();
  }

  /** Forgets the messages up to that time. */
  forget(upTo: number): void {
    for (const [key, time] of this.#times) {
      if (time > upTo) continue;
      this.#times.delete(key);
      this.forgottenUpTo = Math.max(this.forgottenUpTo, time);
    }
  }

  /** Drops a quarter. First go those dated too far ahead to be stored, or they would stay for good. */
  #makeRoom(): void {
    const latest = Date.now() + overlapMs;
    const target = Math.floor(0.75 * this.#capacity);
    for (const [key, time] of this.#times) {
      if (time > latest && this.#times.size > target) this.#times.delete(key);
    }
    const excess = this.#times.size - target;
    if (excess > 0) this.forget(Float64Array.from(this.#times.values()).sort()[excess - 1]);
  }
}
