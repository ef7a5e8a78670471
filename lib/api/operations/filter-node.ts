// The APIs' subscriptions at the node that --filternode names.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '@libp2p/interface';
import type { Multiaddr } from '@multiformats/multiaddr';
import type { NodeParts } from '../../node/assemble.js';
import { reasonOf } from '../../node/log.js';
import { Refusal, Status } from '../../node/requests/status.js';
import { ServiceNode } from './service-node.js';

const checkMs = 250;
const pingMs = 15_000;

/** Content topics by their pubsub topic. */
export type Criteria = ReadonlyMap<string, readonly string[]>;

/** A service that has forgotten a subscription has nothing left to remove. */
function ignoreNotFound(error: unknown): void {
  if (!(error instanceof Refusal && error.status === Status.notFound)) throw error;
}

/** Subscribes, and does so again whenever the service may have forgotten. */
export class FilterNode {
  /** Why pushes are being missed, while they are. */
  fault?: string;
  readonly #parts: NodeParts;
  readonly #service: ServiceNode;
  /** The connection on which the service has been told everything. */
  #told?: Connection;

  constructor(parts: NodeParts, address: Multiaddr) {
    this.#parts = parts;
    this.#service = new ServiceNode(parts.host, address);
  }

  /** `isAll` says that there are no criteria but these. */
  subscribe(criteria: Criteria, isAll: boolean): Promise<void> {
    return this.#service.ask(async (connection, signal) => {
      for (const [pubsubTopic, topics] of criteria) {
        await this.#parts.filterClient.subscribe(connection, pubsubTopic, topics, signal);
      }
      if (isAll) [this.#told, this.fault] = [connection, undefined];
    });
  }

  unsubscribe(criteria: Criteria): Promise<void> {
    return this.#service.ask(async (connection, signal) => {
      for (const [pubsubTopic, topics] of criteria) {
        await this.#parts.filterClient
          .unsubscribe(connection, pubsubTopic, topics, signal)
          .catch(ignoreNotFound);
      }
    });
  }

  ping(): Promise<void> {
    return this.#service.ask((connection, signal) =>
      this.#parts.filterClient.ping(connection, signal),
    );
  }

  /** Keeps up what `wanted` gives, until the signal aborts. */
  async keep(wanted: () => Criteria, signal: AbortSignal): Promise<void> {
    let pingAt = performance.now() + pingMs;
    let delayMs = checkMs;
    while (await sleep(delayMs, true, { signal, ref: false }).catch(() => false)) {
      const isTold = this.#told?.status === 'open';
      if (isTold && performance.now() < pingAt) continue;
      pingAt = performance.now() + pingMs;
      const fault = await this.#renew(wanted, isTold).then(() => undefined, reasonOf);
      if (fault && !this.fault && !signal.aborted) {
        this.#parts.host.log.warn({ reason: fault }, 'lost the subscriptions at the filter node');
      }
      this.fault = fault;
      delayMs = fault ? Math.min(2 * delayMs, pingMs) : checkMs;
    }
  }

  async #renew(wanted: () => Criteria, isTold: boolean): Promise<void> {
    if (isTold && wanted().size > 0) {
      try {
        await this.ping();
        return;
      } catch {
        this.#told = undefined;
      }
    }
    const criteria = wanted();
    if (criteria.size > 0) await this.subscribe(criteria, true);
  }
}
