import { once, setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '@libp2p/interface';
import type { Multiaddr } from '@multiformats/multiaddr';
import { reasonOf } from '../log.js';
import type { Host } from './host.js';

const firstDelayMs = 250;

/** What to do with each connection, and how eagerly to make the next. */
export interface RedialPlan {
  longestDelayMs: number;
  /** A connection that ends sooner, as one to another cluster does, counts as a failed dial. */
  settledMs: number;
  /** Resolves when the connection has ended. */
  use(connection: Connection): Promise<void>;
  /** Gets the error of a dial, or of `use`. */
  onFailure(error: unknown): void;
}

/** Resolves when a connection has ended, and rejects if the host stops first. */
export async function ended({ signal }: Host, connection: Connection): Promise<void> {
  if (connection.status === 'open') await once(connection, 'close', { signal });
}

/** Dials one peer again and again, with back-off, until the host stops. */
export async function redial(host: Host, addresses: Multiaddr[], plan: RedialPlan): Promise<void> {
  const { libp2p, signal } = host;
  const isStopping = (): boolean => signal.aborted;
  // Each peer waits on it, and Node would warn of a leak at the eleventh.
  setMaxListeners(Infinity, signal);
  let delayMs = firstDelayMs;
  while (!isStopping()) {
    try {
      const connection = await libp2p.dial(addresses, { signal });
      const openedAt = performance.now();
      await plan.use(connection);
      if (performance.now() - openedAt >= plan.settledMs) delayMs = firstDelayMs;
    } catch (error) {
      if (isStopping()) return;
      plan.onFailure(error);
    }
    // At random within the upper half, so that a fleet does not come back all at once.
    await sleep(delayMs * (1 - Math.random() / 2), undefined, { signal }).catch(() => undefined);
    delayMs = Math.min(2 * delayMs, plan.longestDelayMs);
  }
}

/** Keeps a connection to a static node until the host stops. */
export function stayConnected(host: Host, address: Multiaddr): Promise<void> {
  const { log } = host;
  const peer = address.toString();
  return redial(host, [address], {
    longestDelayMs: 30_000,
    settledMs: 5000,
    async use(connection) {
      log.info({ peer }, 'connected to a static node');
      await ended(host, connection);
      log.warn({ peer }, 'lost a static node');
    },
    onFailure(error) {
      log.warn({ peer, reason: reasonOf(error) }, 'cannot reach a static node');
    },
  });
}
