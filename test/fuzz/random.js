/** Seeded choices, from a Weyl sequence through MurmurHash3's finalizer. */
export class Random {
  #counter;

  constructor(seed) {
    this.#counter = Math.imul(seed, 0x2545f491);
  }

  /** From 0 to limit - 1. */
  below(limit) {
    let x = (this.#counter = (this.#counter + 0x9e3779b9) | 0);
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return Math.floor((((x ^ (x >>> 16)) >>> 0) / 2 ** 32) * limit);
  }

  oneIn(times) {
    return this.below(times) === 0;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** Calls one of the functions. */
  either(...makers) {
    return this.pick(makers)();
  }

  /** Up to `most` items. */
  list(most, make) {
    return Array.from({ length: this.below(most + 1) }, (_, i) => make(i));
  }

  /** Up to `most`, and as often below 16 as above 4,096. */
  length(most) {
    return this.below(Math.min(most, 2 ** this.below(18)) + 1);
  }

  /** Long ones repeat, since only their length matters. */
  bytes(length) {
    const bytes = new Uint8Array(length);
    for (let i = 0; i < Math.min(length, 509); i++) bytes[i] = this.below(256);
    for (let done = 509; done < length; done *= 2) bytes.copyWithin(done, 0, done);
    return bytes;
  }
}
