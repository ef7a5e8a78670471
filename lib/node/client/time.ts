// Timestamps, and the spans that senders, stores and receivers must agree on.
import { randomInt } from 'node:crypto';
import type { Envelope } from '../../waku/envelope.js';
import { storableMs } from '../store/query.js';

/** How far back a check of a store reaches: a late message, two skewed clocks, a slow write. */
export const overlapMs = 3 * storableMs;
/** A receiver knows a message again for at least this long… */
export const rememberedMs = 600_000;
/** …so a sender repeats it for no longer than this, or it might pass for a second message. */
export const repeatableMs = rememberedMs / 2;

/** Unix milliseconds as a timestamp. */
export function nanosecondsOf(ms: number): bigint {
  return BigInt(ms) * 1_000_000n;
}

/** A message's timestamp in Unix milliseconds. */
export function timeOf({ message }: Envelope): number {
  return Number((message.timestamp ?? 0n) / 1_000_000n);
}

/** Gives rising timestamps: two equal payloads with one timestamp would be one message. */
export class Stamper {
  #ms = 0;
  #nanoseconds = 0;

  next(): bigint {
    const ms = Date.now();
    // The random start keeps two clients apart that send the same payload in one millisecond.
    this.#nanoseconds = ms === this.#ms ? this.#nanoseconds + 1 : randomInt(900_000);
    this.#ms = ms;
    return nanosecondsOf(ms) + BigInt(this.#nanoseconds);
  }
}
