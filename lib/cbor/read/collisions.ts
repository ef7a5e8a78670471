// V8 hashes the numbers and bigints in a Map without a secret, and in Node 20.19 strings like "7"
// too. Input can aim such keys at one bucket, where each is compared with all before it. This file
// works out the buckets as V8 does, so that the comparisons are counted before they are made.

/** A Map with no more keys than this is quick however they fall. A power of two. */
export const uncheckedKeys = 256;

/** The comparisons that a larger Map may need, on average, for each key. Chance gives under 2. */
export const maxComparisons = 32;

const float = new Float64Array(1);
const floatBits = new BigUint64Array(float.buffer);
const index = /^(?:0|[1-9]\d{0,9})$/;

/** V8's `ComputeUnseededHash`. */
function hash32(key: number): number {
  let hash = ~key + (key << 15);
  hash ^= hash >>> 12;
  hash = Math.imul(hash, 5);
  hash ^= hash >>> 4;
  hash = Math.imul(hash, 2057);
  return hash ^ (hash >>> 16);
}

/** V8's `ComputeLongHash`, which sees only the low 64 bits. */
function hash64(key: bigint): number {
  let hash = BigInt.asUintN(64, BigInt.asUintN(64, key) * 0x3ffffn - 1n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 31n)) * 21n);
  hash = BigInt.asUintN(64, (hash ^ (hash >> 11n)) * 65n);
  return Number(BigInt.asIntN(32, hash ^ (hash >> 22n)));
}

/** Nothing for a key whose hash is seeded or random. */
function predictableHash(key: unknown): number | undefined {
  if (typeof key === 'bigint') return hash64(key < 0n ? -key : key);
  if (typeof key === 'string') return index.test(key) ? Number(key) : undefined;
  if (typeof key !== 'number') return undefined;
  if ((key | 0) === key) return hash32(key);
  float[0] = key;
  return hash64(floatBits[0]);
}

/** Follows one Map as it grows, from `uncheckedKeys` keys on. */
export class CollisionCounter {
  /** How many keys with a predictable hash each bucket holds. */
  private buckets = new Uint32Array(uncheckedKeys / 2);
  private comparisons = 0;

  /** Counts a key that is about to go into the map. False if that would pass the limit. */
  admits(map: ReadonlyMap<unknown, unknown>, key: unknown): boolean {
    // V8 doubles its table when there are two keys for each bucket.
    if (map.size === 2 * this.buckets.length) {
      this.buckets = new Uint32Array(map.size);
      for (const earlier of map.keys()) this.place(earlier);
    }
    this.comparisons += this.place(key);
    return this.comparisons <= maxComparisons * map.size;
  }

  /** Returns how many keys were in the bucket before. */
  private place(key: unknown): number {
    const hash = predictableHash(key);
    return hash === undefined ? 0 : this.buckets[hash & (this.buckets.length - 1)]++;
  }
}
