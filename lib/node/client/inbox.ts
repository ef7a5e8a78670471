// The subscriptions of a client, and delivery to each of them once.
import { withCode } from '../../errors.js';
import type { Envelope } from '../../waku/envelope.js';
import type { Logger } from '../log.js';
import { Delivered } from './delivered.js';
import { open, wipeKeys, type Keys, type ReceivedMessage } from './keys.js';
import { maxTopicsAtOnce } from './options.js';
import type { ServiceNode } from './service-node.js';
import { timeOf } from './time.js';

/** What `subscribe` resolves to. */
export interface Subscription {
  /** The listener gets nothing more from this call on. */
  unsubscribe(): Promise<void>;
}

/** Timestamps, in nanoseconds, between which messages may have been missed for good. */
export interface Gap {
  from: bigint;
  to: bigint;
}

/** One subscription. */
export interface Reader {
  listener: (message: ReceivedMessage) => unknown;
  keys: Keys;
}

/** One content topic on one pubsub topic, shared by all who subscribe to it. */
export interface Feed {
  readonly pubsubTopic: string;
  readonly contentTopic: string;
  readonly readers: Set<Reader>;
  /** When it was first asked for, in Unix milliseconds. */
  readonly since: number;
  /** When the last whole check of each store began. */
  readonly checkedAt: Map<ServiceNode, number>;
  /** Set once a `subscribe` has succeeded for it. */
  isOpen: boolean;
}

/** The content topics of some feeds. */
export function topicsOf(feeds: readonly Feed[]): string[] {
  return feeds.map(({ contentTopic }) => contentTopic);
}

/** Hands each message, from whichever node or store, to its readers. */
export class Inbox {
  readonly delivered = new Delivered();
  /** By pubsub topic, then by content topic. */
  readonly #feeds = new Map<string, Map<string, Feed>>();
  readonly #log: Logger;

  constructor(log: Logger) {
    this.#log = log;
  }

  get pubsubTopics(): string[] {
    return [...this.#feeds.keys()];
  }

  get feeds(): Feed[] {
    return this.pubsubTopics.flatMap((pubsubTopic) => this.feedsOn(pubsubTopic));
  }

  feedsOn(pubsubTopic: string): Feed[] {
    return [...(this.#feeds.get(pubsubTopic)?.values() ?? [])];
  }

  feedOf(pubsubTopic: string, contentTopic: string): Feed | undefined {
    return this.#feeds.get(pubsubTopic)?.get(contentTopic);
  }

  /** Adds a reader to content topics, which are given by pubsub topic. */
  add(reader: Reader, topics: Map<string, string[]>): Feed[] {
    const since = Date.now();
    const feeds = [...topics].flatMap(([pubsubTopic, contentTopics]) =>
      contentTopics.map(
        (contentTopic): Feed =>
          this.feedOf(pubsubTopic, contentTopic) ?? {
            pubsubTopic,
            contentTopic,
            readers: new Set(),
            since,
            checkedAt: new Map(),
            isOpen: false,
          },
      ),
    );
    const total = new Set([...this.feeds, ...feeds]).size;
    if (total > maxTopicsAtOnce) {
      const message = `a client subscribes to at most ${maxTopicsAtOnce} content topics; got ${total}`;
      throw withCode('ERR_HAGANE_TOO_MANY_TOPICS', new RangeError(message));
    }
    for (const feed of feeds) {
      feed.readers.add(reader);
      const siblings = this.#feeds.get(feed.pubsubTopic) ?? new Map<string, Feed>();
      this.#feeds.set(feed.pubsubTopic, siblings.set(feed.contentTopic, feed));
    }
    return feeds;
  }

  remove(reader: Reader, feeds: readonly Feed[]): void {
    wipeKeys(reader.keys);
    for (const { readers, pubsubTopic, contentTopic } of feeds) {
      if (!readers.delete(reader) || readers.size > 0) continue;
      const siblings = this.#feeds.get(pubsubTopic);
      siblings?.delete(contentTopic);
      if (siblings?.size === 0) this.#feeds.delete(pubsubTopic);
    }
  }

  clear(): void {
    for (const feed of this.feeds) for (const reader of feed.readers) this.remove(reader, [feed]);
  }

  /** Delivers a message unless that has been done. One that a node pushed may be of any date. */
  deliver(envelope: Envelope, source: 'filter' | 'store'): void {
    const { pubsubTopic, message, hash } = envelope;
    const feed = this.feedOf(pubsubTopic, message.contentTopic);
    if (!feed || this.delivered.has(hash)) return;
    const time = timeOf(envelope);
    this.delivered.add(hash, source === 'store' ? time : Math.max(time, Date.now()));
    // A listener may subscribe or unsubscribe.
    for (const reader of [...feed.readers]) {
      const received = feed.readers.has(reader) && open(envelope, reader.keys);
      if (received) void this.#call(reader, received);
    }
  }

  async #call({ listener }: Reader, message: ReceivedMessage): Promise<void> {
    try {
      await listener(message);
    } catch (error) {
      this.#log.error({ err: error }, 'a message listener failed');
    }
  }
}
