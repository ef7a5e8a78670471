// A light client, as programs see it.
import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import type { BytesLike } from '../../bytes/input.js';
import { invalidType, withCode } from '../../errors.js';
import { ContentFilter } from '../../waku/content-filter.js';
import { checkMessage, type WakuMessage } from '../../waku/message.js';
import { shardOf } from '../../waku/pubsub-topic.js';
import { invalidText } from '../../waku/quote.js';
import { autoShard } from '../../waku/sharding.js';
import { within } from '../deadline.js';
import { resolveOptions, type Settings } from '../options/table.js';
import { assembleClient, type ClientParts } from './assemble.js';
import { healthOf, type Health } from './health.js';
import { readHistory } from './history.js';
import type { Feed, Gap, Subscription } from './inbox.js';
import { checkKeys, open, seal, wipeKeys, type Keys, type ReceivedMessage } from './keys.js';
import {
  clientOptions,
  contentTopicList,
  historyOptions,
  refuseKeysIn,
  resolveCall,
  sendOptions,
  subscribeOptions,
  type HistoryQuery,
  type LightClientOptions,
  type SendOptions,
  type SubscribeOptions,
} from './options.js';
import type { Sent } from './outbox.js';

/** How long `subscribe` waits for the second node and the stores, once one node has granted it. */
const settlingMs = 3000;

/** A client of Waku service nodes. `createLightClient` makes one. */
export class LightClient extends EventEmitter<{ health: [Health]; gap: [Gap] }> {
  readonly #parts: ClientParts;
  readonly #stopping = new AbortController();
  #reported: Health;
  #isReportDue = false;
  #stopped?: Promise<void>;

  /** @internal */
  constructor(parts: ClientParts) {
    super();
    this.#parts = parts;
    this.#reported = this.health;
    parts.pool.watch(() => {
      this.#reportHealth();
    });
  }

  /** @internal */
  get parts(): ClientParts {
    return this.#parts;
  }

  get peerId(): string {
    return this.#parts.host.libp2p.peerId.toString();
  }

  /** How well the client is served now. Each change is emitted as `health`. */
  get health(): Health {
    return healthOf(this.#parts);
  }

  /** Calls `listener` once for each message from now on. Resolves when a node has granted that. */
  async subscribe(
    contentTopics: string | readonly string[],
    listener: (message: ReceivedMessage) => unknown,
    options?: SubscribeOptions,
  ): Promise<Subscription> {
    const { inbox, pool } = this.#parts;
    const wanted = contentTopicList.parse('contentTopics', contentTopics);
    if (typeof listener !== 'function') throw invalidType('listener', 'a function', listener);
    const settings = resolveCall(subscribeOptions, options);
    this.#checkCall(settings);
    this.#stopping.signal.throwIfAborted();
    const reader = { listener, keys: settings };
    const feeds = inbox.add(reader, this.#byPubsubTopic(wanted, settings.pubsubTopic));
    const unsubscribe = (): Promise<void> => {
      inbox.remove(reader, feeds);
      pool.changed();
      return Promise.resolve();
    };
    try {
      await this.#open(feeds, settings);
      return { unsubscribe };
    } catch (error) {
      await unsubscribe();
      throw error;
    }
  }

  /** Sends through two nodes, and resolves when one accepts. Confirmation goes on after that. */
  async send(message: WakuMessage<BytesLike>, options?: SendOptions): Promise<Sent> {
    const { outbox, settings: sharding } = this.#parts;
    const plain = checkMessage(message);
    refuseKeysIn(message);
    const settings = resolveCall(sendOptions, options);
    this.#checkCall(settings);
    const { pubsubTopic = autoShard(plain.contentTopic, sharding), signal, timeout } = settings;
    const sealed = seal(plain, settings);
    wipeKeys(settings);
    return outbox.send(pubsubTopic, sealed, { signals: [signal, this.#stopping.signal], timeout });
  }

  /** The messages of all connected stores, oldest first and each once. */
  history(query: HistoryQuery): AsyncGenerator<ReceivedMessage, void> {
    const settings = resolveCall(historyOptions, query);
    this.#checkCall(settings);
    return this.#read(this.#byPubsubTopic(settings.contentTopics, settings.pubsubTopic), settings);
  }

  /** Ends every subscription, waiting call and connection. Later calls give the same promise. */
  stop(): Promise<void> {
    this.#stopping.abort(withCode('ERR_HAGANE_STOPPED', new Error('the client has been stopped')));
    this.#parts.inbox.clear();
    return (this.#stopped ??= this.#parts.host.stop());
  }

  /** A node would grant a subscription to another cluster's shard, and never push anything. */
  #checkCall(settings: Keys & { pubsubTopic?: string }): void {
    checkKeys(settings);
    const { pubsubTopic = '' } = settings;
    const { clusterId } = this.#parts.settings;
    const shard = shardOf(pubsubTopic);
    if (!shard || shard.clusterId === clusterId) return;
    const rule = `a shard must be of the client's cluster, ${clusterId}`;
    throw invalidText('ERR_HAGANE_WRONG_CLUSTER', rule, pubsubTopic);
  }

  #byPubsubTopic(contentTopics: string[], pubsubTopic?: string): Map<string, string[]> {
    return new ContentFilter(contentTopics, pubsubTopic).byPubsubTopic(this.#parts.settings);
  }

  async #open(feeds: Feed[], settings: Settings<typeof subscribeOptions>): Promise<void> {
    const { pool, filters, recovery } = this.#parts;
    const signals = [settings.signal, this.#stopping.signal];
    const unserved = (): Feed | undefined =>
      feeds.find((feed) => filters.holdersOf(feed).length === 0);
    const explain = (): string => {
      const { pubsubTopic } = unserved() ?? feeds[0];
      return `no node granted the subscription (${pool.explain('filter', pubsubTopic)})`;
    };
    await within({ signals, timeout: settings.timeout, explain }, (signal) => {
      pool.changed();
      return pool.until(() => !unserved(), signal);
    });
    const fresh = feeds.filter(({ isOpen }) => !isOpen);
    await within({ signals, timeout: settlingMs }, (signal) =>
      Promise.allSettled([
        pool.until(() => feeds.every((feed) => filters.isSettled(feed)), signal),
        recovery.skipEarlier(fresh, signal),
      ]),
    );
    for (const signal of signals) signal?.throwIfAborted();
    for (const feed of fresh) feed.isOpen = true;
    // For what was sent between the call and the grant, which may be long.
    if (fresh.length > 0) recovery.checkSoon();
    pool.changed();
  }

  async *#read(
    topics: Map<string, string[]>,
    settings: Settings<typeof historyOptions>,
  ): AsyncGenerator<ReceivedMessage, void> {
    const { from, to, timeout, signal } = settings;
    const stopping = this.#stopping.signal;
    try {
      if (from !== undefined && to !== undefined && from >= to) return;
      const reading = { from, to, timeout, signal, stopping };
      for await (const envelope of readHistory(this.#parts.pool, topics, reading)) {
        signal?.throwIfAborted();
        stopping.throwIfAborted();
        const message = open(envelope, settings);
        if (message) yield message;
      }
    } finally {
      wipeKeys(settings);
    }
  }

  /** In a tick of its own: one event for changes that come together, and no listener inside them. */
  #reportHealth(): void {
    if (this.#isReportDue) return;
    this.#isReportDue = true;
    process.nextTick(() => {
      this.#isReportDue = false;
      const { health } = this;
      if (this.#stopped || isDeepStrictEqual(health, this.#reported)) return;
      this.#reported = health;
      this.emit('health', { ...health });
    });
  }
}

/**
 * Starts a client, and resolves when each peer has been tried once, or after 2 s. Peers that cannot
 * be reached are dialled again and again: `health` says how many answer.
 */
export async function createLightClient(options: LightClientOptions): Promise<LightClient> {
  const parts = await assembleClient(resolveOptions(clientOptions, options), (gap) => {
    parts.host.log.warn(
      'messages may have been missed: too many have come since a store was asked',
    );
    process.nextTick(() => client.emit('gap', gap));
  });
  const client = new LightClient(parts);
  return client;
}
