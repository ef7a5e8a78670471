import { encodeWithBuffer } from '../bytes/hex.js';

const generationMs = 120_000;
const generationSize = 200_000;

/** A hash as the shortest string that can stand for it in a set. */
export function keyOf(hash: Uint8Array): string {
  return encodeWithBuffer(hash, 'latin1');
}

/**
 * Remembers a key for two to four minutes, or, if keys come faster, until 200,000 to 400,000 more
 * have come. Its methods are those that gossipsub calls on its own cache, which has no size limit.
 */
export class SeenSet {
  #newer = new Set<string>();
  #older = new Set<string>();
  #startedAt = performance.now();

  get size(): number {
    return this.#newer.size + this.#older.size;
  }

  has(key: string): boolean {
    return this.#newer.has(key) || this.#older.has(key);
  }

  put(key: string): void {
    if (this.#newer.add(key).size >= generationSize) this.#age();
  }

  /** Forgets what is old enough. */
  prune(): void {
    const age = performance.now() - this.#startedAt;
    if (age >= 2 * generationMs) this.clear();
    if (age >= generationMs) this.#age();
  }

  clear(): void {
    this.#newer.clear();
    this.#older.clear();
  }

  #age(): void {
    this.#older = this.#newer;
    this.#newer = new Set();
    this.#startedAt = performance.now();
  }
}
