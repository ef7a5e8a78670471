import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Multiaddr } from '@multiformats/multiaddr';
import { reasonOf } from '../log.js';
import type { Host } from './host.js';

const firstDelayMs = 250;
const longestDelayMs = 30_000;
/** A connection that ends sooner, as one to another cluster does, counts as a failed dial. */
const settledMs = 5000;

/** Keeps a connection to `address` until the host stops, redialling with back-off. */
export async function stayConnected(host: Host, address: Multiaddr): Promise<void> {
  const { libp2p, log, signal } = host;
  const isStopping = (): boolean => signal.aborted;
  const peer = address.toString();
  let delayMs = firstDelayMs;
  while (!isStopping()) {
    try {
      const connection = await libp2p.dial(address, { signal });
      const openedAt = performance.now();
      log.info({ peer }, 'connected to a static node');
      if (connection.status === 'open') await once(connection, 'close', { signal });
      if (performance.now() - openedAt >= settledMs) delayMs = firstDelayMs;
      log.warn({ peer }, 'lost a static node');
    } catch (error) {
      if (isStopping()) return;
      log.warn({ peer, reason: reasonOf(error) }, 'cannot reach a static node');
    }
    // At random within the upper half, so that a fleet does not come back all at once.
    await sleep(delayMs * (1 - Math.random() / 2), undefined, { signal }).catch(() => undefined);
    delayMs = Math.min(2 * delayMs, longestDelayMs);
  }
}
