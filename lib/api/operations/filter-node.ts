// The APIs' subscriptions at the node that --filternode names.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Connection } from '@libp2p/interface';
import type { Multiaddr } from '@multiformats/multiaddr';
import type { NodeParts } from '../../node/assemble.js';
import { reasonOf } from '../../node/log.js';
import { Refusal, Status } from '../../node/requests/status.js';
import { ServiceNode, serviceDeadline } from './service-node.js';

const checkMs = 250;
const pingMs = 15_000;

/** Content topics by their pubsub topic. */
export type Criteria = ReadonlyMap<string, readonly string[]>;

/** Any other refusal to unsubscribe would only be repeated. */
function throwIfWorthRetrying(error: unknown): void {
  if (!(error instanceof Refusal) || error.status === Status.tooManyRequests) throw error;
}

/** Subscribes, and does so again whenever the service may have forgotten. */
export class FilterNode {
  /** Why pushes are being missed, while they are. */
  fault?: string;
  readonly #parts: NodeParts;
  readonly #service: ServiceNode;
  #lastTurn: Promise<unknown> = Promise.resolve();
  /** The connection on which the service has been told everything. */
  #told?: Connection;
  /** A service that forgot all and was then told a part answers pings as if nothing were amiss. */
  #trustsPing = false;
  /**
   * What the service may hold and nobody wants. Every request first ends these, so they are never
   * more than the subscriptions that the APIs allow.
   */
  readonly #unwanted: [pubsubTopic: string, topics: readonly string[]][] = [];

  constructor(parts: NodeParts, address: Multiaddr) {
    this.#parts = parts;
    this.#service = new ServiceNode(parts.host, address);
  }

  /** Changes run one at a time, or they could undo each other. Waiting counts toward the deadline. */
  inTurn(change: (deadline: AbortSignal) => Promise<void>): Promise<void> {
    const deadline = serviceDeadline();
    const turn = this.#lastTurn.then(() => change(deadline));
    this.#lastTurn = turn.catch(() => undefined);
    return turn;
  }

  /** `added` is the part to take back on failure, and `isAll` says that no others are wanted. */
  async subscribe(
    criteria: Criteria,
    { added, isAll }: { added?: Criteria; isAll: boolean },
    deadline: AbortSignal,
  ): Promise<void> {
    const connection = await this.#prepare(deadline);
    this.#trustsPing = false;
    try {
      for (const [pubsubTopic, topics] of criteria) {
        await this.#parts.filterClient.subscribe(connection, pubsubTopic, topics, deadline);
      }
    } catch (error) {
      this.#unwanted.push(...(added ?? []));
      throw error;
    }
    if (isAll) [this.#told, this.#trustsPing, this.fault] = [connection, true, undefined];
  }

  /** If it fails, the next request makes up for it. `isAll` says that nothing is wanted now. */
  async unsubscribe(criteria: Criteria, isAll: boolean, deadline: AbortSignal): Promise<void> {
    if (isAll) this.fault = undefined;
    this.#unwanted.push(...criteria);
    await this.#prepare(deadline);
  }

  async ping(deadline: AbortSignal): Promise<void> {
    await this.#parts.filterClient.ping(await this.#prepare(deadline), deadline);
  }

  /** Keeps up what `wanted` gives, until the signal aborts. */
  async keep(wanted: () => Criteria, signal: AbortSignal): Promise<void> {
    let pingAt = performance.now() + pingMs;
    let delayMs = checkMs;
    while (await sleep(delayMs, true, { signal, ref: false }).catch(() => false)) {
      if (this.#told?.status === 'open' && !this.fault && performance.now() < pingAt) continue;
      pingAt = performance.now() + pingMs;
      await this.inTurn(async (deadline) => {
        const fault = await this.#renew(wanted(), deadline).then(() => undefined, reasonOf);
        if (fault && !this.fault && !signal.aborted) {
          this.#parts.host.log.warn({ reason: fault }, 'lost the subscriptions at the filter node');
        }
        this.fault = fault;
      });
      delayMs = this.fault ? Math.min(2 * delayMs, pingMs) : checkMs;
    }
  }

  async #renew(criteria: Criteria, deadline: AbortSignal): Promise<void> {
    if (criteria.size === 0) return;
    if (this.#told?.status === 'open' && this.#trustsPing) {
      try {
        await this.ping(deadline);
        return;
      } catch {
        this.#trustsPing = false;
      }
    }
    await this.subscribe(criteria, { isAll: true }, deadline);
  }

  /** A connection to a service that holds nothing unwanted. */
  async #prepare(deadline: AbortSignal): Promise<Connection> {
    const connection = await this.#service.connect(deadline);
    while (this.#unwanted.length > 0) {
      const [[pubsubTopic, topics]] = this.#unwanted;
      await this.#parts.filterClient
        .unsubscribe(connection, pubsubTopic, topics, deadline)
        .catch(throwIfWorthRetrying);
      this.#unwanted.shift();
    }
    return connection;
  }
}
