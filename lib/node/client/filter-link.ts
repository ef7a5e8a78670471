// Brings what one node pushes in line with what the client wants from it.
import type { Connection, PeerId } from '@libp2p/interface';
import type { FilterClient } from '../filter/client.js';
import { maxTopicsPerRequest } from '../filter/codec.js';
import { Status } from '../requests/status.js';
import { topicsOf, type Feed, type Inbox } from './inbox.js';
import type { Pool } from './pool.js';
import { isRefusal, type ServiceNode } from './service-node.js';

/** What all links of a client share. */
export interface LinkParts {
  filter: FilterClient;
  inbox: Inbox;
  pool: Pool;
  /** Pushes may have been missed. */
  onGap: () => void;
}

const isDropped = (error: unknown): boolean => isRefusal(error, Status.notFound);

/** One request at a time, so that the node sees them in order. */
export class FilterLink {
  readonly node: ServiceNode;
  /** The pubsub topics that this node has been chosen for. */
  readonly chosen = new Set<string>();
  readonly #parts: LinkParts;
  /** The feeds that the node has been asked for, and so may push. */
  readonly #asked = new Set<Feed>();
  /** Those of them that it has granted on this connection. */
  readonly #held = new Set<Feed>();
  #connection?: Connection;
  /** The peer of the latest connection, even if that has closed. */
  #latest?: PeerId;
  /** Whether the last ping found the subscription gone. */
  #wasDropped = false;
  #isPingDue = false;
  #isWorking = false;

  constructor(node: ServiceNode, parts: LinkParts) {
    this.node = node;
    this.#parts = parts;
  }

  holds(feed: Feed): boolean {
    return this.#held.has(feed);
  }

  ping(): void {
    this.#isPingDue = true;
    this.update();
  }

  /** Starts whatever requests are needed. */
  update(): void {
    const { connection } = this.node;
    if (this.#connection !== connection) {
      this.#connection = connection;
      if (connection) this.#meet(connection.remotePeer);
      this.#lose();
    }
    if (!this.#isWorking) void this.#work();
  }

  /** An address without a peer id may lead to a new peer, which has been asked for nothing. */
  #meet(peer: PeerId): void {
    const { filter, pool } = this.#parts;
    const former = this.#latest;
    this.#latest = peer;
    if (!former || former.equals(peer)) return;
    this.#asked.clear();
    if (!pool.nodeOf(former)) filter.forget(former);
  }

  async #work(): Promise<void> {
    this.#isWorking = true;
    // Calls made in one turn share their requests.
    await Promise.resolve();
    for (let step = this.#nextStep(); step; step = this.#nextStep()) {
      await step.catch(() => {
        this.#lose();
      });
      this.#parts.pool.changed();
    }
    this.#isWorking = false;
  }

  #nextStep(): Promise<void> | undefined {
    const { inbox } = this.#parts;
    const isReady = (topic: string): boolean => this.node.isReady('filter', topic);
    // Before any subscribe: a topic that was left and taken up again is in both lists.
    const unwanted = [...this.#asked].filter(
      ({ readers, pubsubTopic }) =>
        isReady(pubsubTopic) && (readers.size === 0 || !this.chosen.has(pubsubTopic)),
    );
    if (unwanted.length > 0) {
      const [{ pubsubTopic }] = unwanted;
      const siblings = unwanted.filter((feed) => feed.pubsubTopic === pubsubTopic);
      return this.#unsubscribe(siblings.slice(0, maxTopicsPerRequest));
    }
    for (const topic of this.chosen) {
      const missing = inbox.feedsOn(topic).filter((feed) => !this.#held.has(feed));
      if (missing.length > 0 && isReady(topic)) return this.#subscribe(missing);
    }
    if (!this.#isPingDue) return undefined;
    this.#isPingDue = false;
    return this.#ping();
  }

  async #subscribe(feeds: Feed[]): Promise<void> {
    const [{ pubsubTopic }] = feeds;
    const { connection } = this.node;
    // If the node has dropped the older topics, no ping after this request would show it.
    await this.#ping();
    for (const feed of feeds) this.#asked.add(feed);
    await this.node.ask({ service: 'filter', pubsubTopic }, (to, signal) =>
      this.#parts.filter.subscribe(to, pubsubTopic, topicsOf(feeds), signal),
    );
    if (connection !== this.node.connection) return;
    for (const feed of feeds) this.#held.add(feed);
    if (feeds.some(({ isOpen }) => isOpen)) this.#parts.onGap();
  }

  /** Repeated until the node has heard it, or the topics would count against its limit for good. */
  async #unsubscribe(feeds: Feed[]): Promise<void> {
    const [{ pubsubTopic }] = feeds;
    for (const feed of feeds) this.#held.delete(feed);
    try {
      await this.node.ask({ service: 'filter', pubsubTopic, isExcused: isDropped }, (to, signal) =>
        this.#parts.filter.unsubscribe(to, pubsubTopic, topicsOf(feeds), signal),
      );
    } catch (error) {
      if (!isDropped(error)) throw error;
      this.#lose();
    }
    for (const feed of feeds) this.#asked.delete(feed);
  }

  /** One drop is met by subscribing again, and one other failure by a second ping. Two rest the node. */
  async #ping(isRetry = false): Promise<void> {
    if (this.#held.size === 0) return;
    const [{ pubsubTopic }] = this.#held;
    const isExcused = (error: unknown): boolean => !(isDropped(error) ? this.#wasDropped : isRetry);
    try {
      await this.node.ask({ service: 'filter', pubsubTopic, isExcused }, (to, signal) =>
        this.#parts.filter.ping(to, signal),
      );
      this.#wasDropped = false;
    } catch (error) {
      this.#wasDropped = isDropped(error);
      if (this.#wasDropped || isRetry) throw error;
      await this.#ping(true);
    }
  }

  #lose(): void {
    if (this.#held.size === 0) return;
    this.#held.clear();
    this.#parts.onGap();
  }
}
