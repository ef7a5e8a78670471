// Subscribing, publishing and polling on relay: by pubsub topic, or by content topic ("auto").
import type { NodeParts } from '../../node/assemble.js';
import type { Consumer } from '../../node/pipeline.js';
import { Refusal, Status } from '../../node/requests/status.js';
import type { Envelope } from '../../waku/envelope.js';
import { encodeMessage, type WakuMessage } from '../../waku/message.js';
import { quote } from '../../waku/quote.js';
import { Mailbox, type PollCache, type Reader } from './poll-cache.js';
import { checkSubscriptionCount, checkUsableTopic, checkTopics } from './topics.js';

function notSubscribed(topic: string): Refusal {
  return new Refusal(Status.notFound, `not subscribed to ${quote(topic)}`);
}

/** Every topic that the node serves can be polled, however it came to be served. */
export class RelayOperations implements Consumer {
  readonly #parts: NodeParts;
  readonly #cache: PollCache;
  readonly #byPubsubTopic = new Map<string, Mailbox>();
  readonly #byContentTopic = new Map<string, { shard: string; box: Mailbox }>();

  constructor(parts: NodeParts, cache: PollCache) {
    this.#parts = parts;
    this.#cache = cache;
  }

  deliver({ pubsubTopic, message, bytes }: Envelope): void {
    this.#cache.put(this.#mailboxOf(pubsubTopic), bytes);
    const auto = this.#byContentTopic.get(message.contentTopic);
    if (auto?.shard === pubsubTopic) this.#cache.put(auto.box, bytes);
  }

  /** To all of the topics or, if one is refused, to none. */
  subscribe(topics: readonly string[]): void {
    const { router } = this.#parts;
    checkTopics('topics', topics);
    const before = new Set(router.topics);
    try {
      for (const topic of topics) router.subscribe(topic);
    } catch (error) {
      for (const topic of router.topics) if (!before.has(topic)) router.unsubscribe(topic);
      throw error;
    }
  }

  unsubscribe(topics: readonly string[]): void {
    checkTopics('topics', topics);
    for (const topic of topics) this.#parts.router.unsubscribe(topic);
    this.#releaseUnserved();
  }

  /** As in nwaku, it succeeds without a relay peer, unless the operator has said otherwise. */
  publish(topic: string, message: WakuMessage): Promise<number> {
    const { pipeline, router, settings } = this.#parts;
    const envelope = pipeline.admit(checkUsableTopic('topic', topic), encodeMessage(message));
    return router.publish(envelope, 'local', settings.standalone ?? true);
  }

  poll(topic: string): WakuMessage[] {
    return this.#cache.take(this.#subscribed(topic));
  }

  pollFor(topic: string, reader: Reader): Promise<WakuMessage[]> {
    return this.#cache.takeFor(this.#subscribed(topic), reader);
  }

  autoSubscribe(contentTopics: readonly string[]): void {
    checkTopics('contentTopics', contentTopics);
    const shards = new Map(contentTopics.map((each) => [each, this.#parts.router.topicFor(each)]));
    const added = [...shards].filter(([topic]) => !this.#byContentTopic.has(topic));
    checkSubscriptionCount(this.#byContentTopic.size + added.length);
    this.subscribe([...new Set(shards.values())]);
    for (const [topic, shard] of added)
      this.#byContentTopic.set(topic, { shard, box: new Mailbox() });
  }

  /** The node keeps serving the shards, which other content topics share. */
  autoUnsubscribe(contentTopics: readonly string[]): void {
    checkTopics('contentTopics', contentTopics);
    for (const topic of contentTopics) {
      this.#cache.release(this.#byContentTopic.get(topic)?.box);
      this.#byContentTopic.delete(topic);
    }
  }

  autoPublish(message: WakuMessage): Promise<number> {
    return this.publish(this.#parts.router.topicFor(message.contentTopic), message);
  }

  autoPoll(contentTopic: string): WakuMessage[] {
    const auto = this.#byContentTopic.get(contentTopic);
    if (!auto) throw notSubscribed(contentTopic);
    // Or the poll would stay empty for good, and say nothing.
    if (auto.box.messages.size === 0) this.#subscribed(auto.shard);
    return this.#cache.take(auto.box);
  }

  #subscribed(topic: string): Mailbox {
    if (!this.#parts.router.topics.includes(topic)) throw notSubscribed(topic);
    return this.#mailboxOf(topic);
  }

  #mailboxOf(topic: string): Mailbox {
    let box = this.#byPubsubTopic.get(topic);
    if (box) return box;
    // A program can leave topics with `node.unsubscribe`, which does not pass through here.
    this.#releaseUnserved();
    this.#byPubsubTopic.set(topic, (box = new Mailbox()));
    return box;
  }

  #releaseUnserved(): void {
    const served = new Set(this.#parts.router.topics);
    for (const [topic, box] of this.#byPubsubTopic) {
      if (served.has(topic)) continue;
      this.#cache.release(box);
      this.#byPubsubTopic.delete(topic);
    }
  }
}
