// One node of the pool: what it offers, and whether it has failed lately.
import type { Connection } from '@libp2p/interface';
import type { Multiaddr } from '@multiformats/multiaddr';
import { withCode } from '../../errors.js';
import { shardOf } from '../../waku/pubsub-topic.js';
import { unlessAborted, within } from '../deadline.js';
import { subscribeProtocol } from '../filter/codec.js';
import type { Host } from '../host/host.js';
import { v2, v3 } from '../lightpush/codec.js';
import { reasonOf } from '../log.js';
import { Refusal } from '../requests/status.js';
import { storeProtocol } from '../store/codec.js';

/** What a light client asks of nodes. */
export type Service = 'filter' | 'lightpush' | 'store';

const protocolsOf: Record<Service, string[]> = {
  filter: [subscribeProtocol],
  lightpush: [v3.protocol, v2.protocol],
  store: [storeProtocol],
};

/** How long a node may take over a request. A page of history can be megabytes. */
const patienceMs: Record<Service, number> = { filter: 10_000, lightpush: 5000, store: 20_000 };
const firstRestMs = 1000;
const longestRestMs = 8000;

/** What a node said of itself when it was last reached. No shards means that it named none. */
export interface Profile {
  protocols: readonly string[];
  shards: readonly number[];
}

/** What a request is about. */
export interface Request {
  service: Service;
  pubsubTopic: string;
  signal?: AbortSignal;
  isExcused?: (error: unknown) => boolean;
}

/** Whether a node has said no with one of these statuses. */
export function isRefusal(error: unknown, ...statuses: number[]): error is Refusal {
  return error instanceof Refusal && statuses.includes(error.status);
}

interface Rest {
  service: Service;
  ms: number;
  /** Set while the rest lasts. */
  timer?: NodeJS.Timeout;
  over: PromiseWithResolvers<void>;
}

/** A peer that the client was given, through all its connections. */
export class ServiceNode {
  readonly addresses: Multiaddr[];
  profile?: Profile;
  connection?: Connection;
  /** Why it last could not be used. */
  failure?: unknown;
  /** When each service last failed, on the monotonic clock, or 0. */
  readonly failedAt: Record<Service, number> = { filter: 0, lightpush: 0, store: 0 };
  readonly #host: Host;
  readonly #onChange: () => void;
  /** By service and pubsub topic: a node without relay peers on one shard may serve another. */
  readonly #rests = new Map<string, Rest>();

  constructor(host: Host, addresses: Multiaddr[], onChange: () => void) {
    this.#host = host;
    this.addresses = addresses;
    this.#onChange = onChange;
  }

  get name(): string {
    return this.addresses[0].toString();
  }

  /** Whether it has a service, on that topic if one is given, be it connected or not. */
  offers(service: Service, pubsubTopic?: string): boolean {
    const { protocols = [], shards = [] } = this.profile ?? {};
    if (!protocolsOf[service].some((protocol) => protocols.includes(protocol))) return false;
    const shard = pubsubTopic === undefined ? undefined : shardOf(pubsubTopic)?.shard;
    return shard === undefined || shards.length === 0 || shards.includes(shard);
  }

  /** Whether it can be asked now: on that topic or, if none is given, on all that it serves. */
  isReady(service: Service, pubsubTopic?: string): boolean {
    if (this.connection?.status !== 'open' || !this.offers(service, pubsubTopic)) return false;
    if (pubsubTopic !== undefined) return !this.#rests.get(service + pubsubTopic)?.timer;
    return ![...this.#rests.values()].some((rest) => rest.service === service && rest.timer);
  }

  /** Takes a new connection, or none. Failures of the old one no longer count. */
  connect(connection: Connection | undefined): void {
    this.connection = connection;
    for (const { timer, over } of this.#rests.values()) {
      clearTimeout(timer);
      over.resolve();
    }
    this.#rests.clear();
    this.#onChange();
  }

  /** Makes one request, and notes how it went unless `isExcused` says that the node is not at fault. */
  async ask<Result>(
    { service, pubsubTopic, signal, isExcused }: Request,
    request: (connection: Connection, signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const { connection } = this;
    if (!connection) throw withCode('ERR_HAGANE_NO_ANSWER', new Error('the connection was lost'));
    const key = service + pubsubTopic;
    try {
      const limits = { signals: [signal, this.#host.signal], timeout: patienceMs[service] };
      const result = await within(limits, (limit) => request(connection, limit));
      if (!this.#rests.get(key)?.timer) this.#rests.delete(key);
      return result;
    } catch (error) {
      const isOurs = signal?.aborted === true || this.#host.signal.aborted;
      if (!isOurs && connection === this.connection && !isExcused?.(error)) {
        this.#rest(key, service, error);
      }
      throw error;
    }
  }

  /** Resolves when the rest that a failed request has earned is over, or the connection is. */
  async rested({ service, pubsubTopic, signal = this.#host.signal }: Request): Promise<void> {
    const rest = this.#rests.get(service + pubsubTopic);
    if (rest) await unlessAborted(rest.over.promise, signal);
  }

  #rest(key: string, service: Service, error: unknown): void {
    this.failure = error;
    this.failedAt[service] = performance.now();
    const last = this.#rests.get(key);
    if (last?.timer) return;
    const ms = last ? Math.min(2 * last.ms, longestRestMs) : firstRestMs;
    const rest: Rest = { service, ms, over: Promise.withResolvers() };
    rest.timer = setTimeout(() => {
      rest.timer = undefined;
      rest.over.resolve();
      this.#onChange();
    }, ms);
    this.#rests.set(key, rest);
    const details = { peer: this.name, service, reason: reasonOf(error) };
    this.#host.log[last ? 'debug' : 'warn'](details, 'a service node failed');
    this.#onChange();
  }
}
