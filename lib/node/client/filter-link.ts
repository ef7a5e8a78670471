// Brings what one node pushes in line with what the client wants from it.
import type { FilterClient } from '../filter/client.js';
import { Refusal, Status } from '../requests/status.js';
import { topicsOf, type Feed, type Inbox } from './inbox.js';
import type { ServiceNode } from './service-node.js';

/** What all links of a client share. */
export interface LinkParts {
  filter: FilterClient;
  inbox: Inbox;
  /** What the node holds has changed. */
  onChange: () => void;
  /** Pushes may have been missed. */
  onGap: () => void;
}

const isDropped = (error: unknown): boolean =>
  error instanceof Refusal && error.status === Status.notFound;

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
  #connection: ServiceNode['connection'];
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
    if (this.#connection !== this.node.connection) {
      this.#connection = this.node.connection;
      this.#lose();
    }
    if (!this.#isWorking) void this.#work();
  }

  async #work(): Promise<void> {
    this.#isWorking = true;
    // Calls made in one turn share their requests.
    await Promise.resolve();
    for (let step = this.#nextStep(); step; step = this.#nextStep()) {
      await step.catch(() => {
        this.#lose();
      });
      this.#parts.onChange();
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
      return this.#unsubscribe(unwanted.filter((feed) => feed.pubsubTopic === pubsubTopic));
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

  async #unsubscribe(feeds: Feed[]): Promise<void> {
    const [{ pubsubTopic }] = feeds;
    for (const feed of feeds) {
      this.#asked.delete(feed);
      this.#held.delete(feed);
    }
    await this.node.ask({ service: 'filter', pubsubTopic, isExcused: isDropped }, (to, signal) =>
      this.#parts.filter.unsubscribe(to, pubsubTopic, topicsOf(feeds), signal),
    );
  }

  /** A node that has dropped the subscription is asked again; one that fails twice is replaced. */
  async #ping(): Promise<void> {
    if (this.#held.size === 0) return;
    const [{ pubsubTopic }] = this.#held;
    const ping = (isExcused: (error: unknown) => boolean): Promise<void> =>
      this.node.ask({ service: 'filter', pubsubTopic, isExcused }, (to, signal) =>
        this.#parts.filter.ping(to, signal),
      );
    await ping(() => true).catch((error: unknown) => {
      if (isDropped(error)) throw error;
      return ping(isDropped);
    });
  }

  #lose(): void {
    if (this.#held.size === 0) return;
    this.#held.clear();
    this.#parts.onGap();
  }
}
