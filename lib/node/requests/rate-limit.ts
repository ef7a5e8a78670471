import type { PeerId } from '@libp2p/interface';
import { sweepMs, type Host } from '../host/host.js';

/** What one peer may ask of one service. */
export interface RateLimit {
  requestBurst: number;
  /** Each second. */
  requestRate: number;
}

/** A token bucket for each peer. It outlives a connection, so redialling gains nothing. */
export class RateLimiter {
  readonly #intervalMs: number;
  readonly #burstMs: number;
  /** When each peer's bucket will be full again. */
  readonly #fullAt = new Map<string, number>();

  constructor(host: Host, { requestBurst, requestRate }: RateLimit) {
    this.#intervalMs = 1000 / requestRate;
    this.#burstMs = (requestBurst - 1) * this.#intervalMs;
    host.every(sweepMs, () => {
      const now = performance.now();
      for (const [id, fullAt] of this.#fullAt) if (fullAt <= now) this.#fullAt.delete(id);
    });
  }

  /** Takes a token, if the peer has one left. */
  allows(peer: PeerId): boolean {
    const id = peer.toString();
    const now = performance.now();
    const fullAt = Math.max(this.#fullAt.get(id) ?? now, now);
    if (fullAt - now > this.#burstMs) return false;
    this.#fullAt.set(id, fullAt + this.#intervalMs);
    return true;
  }
}
