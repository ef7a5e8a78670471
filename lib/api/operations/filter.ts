// Filter subscriptions, polled by content topic. They are served here, or at --filternode.
import type { NodeParts } from '../../node/assemble.js';
import type { Consumer } from '../../node/pipeline.js';
import { Refusal, Status } from '../../node/requests/status.js';
import { checkTopic } from '../../node/topics.js';
import type { Envelope } from '../../waku/envelope.js';
import type { WakuMessage } from '../../waku/message.js';
import { quote } from '../../waku/quote.js';
import type { Criteria, FilterNode } from './filter-node.js';
import { Mailbox, type PollCache } from './poll-cache.js';
import { checkSubscriptionCount, checkTopics } from './topics.js';

type Pair = readonly [pubsubTopic: string, contentTopic: string];

function group(pairs: Iterable<Pair>): Criteria {
  const criteria = new Map<string, string[]>();
  for (const [pubsubTopic, topic] of pairs) {
    if (!criteria.get(pubsubTopic)?.push(topic)) criteria.set(pubsubTopic, [topic]);
  }
  return criteria;
}

/** An empty pubsub topic means autosharding. */
export class FilterOperations implements Consumer {
  readonly #parts: NodeParts;
  readonly #cache: PollCache;
  readonly #remote?: FilterNode;
  readonly #byContentTopic = new Map<string, { pubsubTopics: Set<string>; box: Mailbox }>();
  #pairCount = 0;

  constructor(parts: NodeParts, cache: PollCache, remote?: FilterNode) {
    this.#parts = parts;
    this.#cache = cache;
    this.#remote = remote;
  }

  /** All that is subscribed to. */
  get criteria(): Criteria {
    return group(this.#pairs());
  }

  deliver({ pubsubTopic, message, bytes }: Envelope): void {
    const subscription = this.#byContentTopic.get(message.contentTopic);
    if (subscription?.pubsubTopics.has(pubsubTopic)) this.#cache.put(subscription.box, bytes);
  }

  async subscribe(contentTopics: readonly string[], pubsubTopic: string): Promise<void> {
    const pairs = this.#pairsOf(contentTopics, pubsubTopic);
    const remote = this.#remote;
    if (!remote) {
      this.#addNew(pairs);
      return;
    }
    await remote.inTurn(async (deadline) => {
      // Noted first: a push may overtake the response.
      const added = this.#addNew(pairs);
      const scope = { added: group(added), isAll: pairs.length === this.#pairCount };
      try {
        await remote.subscribe(group(pairs), scope, deadline);
      } catch (error) {
        for (const pair of added) this.#remove(pair);
        throw error;
      }
    });
  }

  async unsubscribe(contentTopics: readonly string[], pubsubTopic: string): Promise<void> {
    await this.#end(this.#pairsOf(contentTopics, pubsubTopic));
  }

  async unsubscribeAll(): Promise<void> {
    await this.#end(this.#pairs());
  }

  async ping(): Promise<void> {
    if (this.#pairCount === 0) throw new Refusal(Status.notFound, 'peer has no subscriptions');
    const remote = this.#remote;
    await remote?.inTurn((deadline) => remote.ping(deadline));
  }

  poll(contentTopic: string): WakuMessage[] {
    const subscription = this.#byContentTopic.get(contentTopic);
    if (subscription) return this.#cache.take(subscription.box);
    throw new Refusal(Status.badRequest, `not subscribed to ${quote(contentTopic)}`);
  }

  async #end(pairs: Pair[]): Promise<void> {
    const remote = this.#remote;
    if (!remote) {
      this.#removeKnown(pairs);
      return;
    }
    await remote.inTurn((deadline) => {
      const removed = group(this.#removeKnown(pairs));
      return remote.unsubscribe(removed, this.#pairCount === 0, deadline);
    });
  }

  /** Returns those that were new. */
  #addNew(pairs: Pair[]): Pair[] {
    const added = pairs.filter((pair) => !this.#has(pair));
    checkSubscriptionCount(this.#pairCount + added.length);
    for (const pair of added) this.#add(pair);
    return added;
  }

  /** Returns those that were there, and throws if none was. */
  #removeKnown(pairs: Pair[]): Pair[] {
    const known = pairs.filter((pair) => this.#has(pair));
    if (known.length === 0) throw new Refusal(Status.notFound, 'peer has no such subscriptions');
    for (const pair of known) this.#remove(pair);
    return known;
  }

  #pairsOf(contentTopics: readonly string[], pubsubTopic: string): Pair[] {
    checkTopics('contentFilters', contentTopics);
    if (pubsubTopic) checkTopic('pubsubTopic', pubsubTopic);
    const { router } = this.#parts;
    return [...new Set(contentTopics)].map((topic) => [
      pubsubTopic || router.topicFor(topic),
      topic,
    ]);
  }

  #pairs(): Pair[] {
    return [...this.#byContentTopic].flatMap(([topic, { pubsubTopics }]) =>
      [...pubsubTopics].map((pubsubTopic): Pair => [pubsubTopic, topic]),
    );
  }

  #has([pubsubTopic, topic]: Pair): boolean {
    return this.#byContentTopic.get(topic)?.pubsubTopics.has(pubsubTopic) ?? false;
  }

  #add([pubsubTopic, topic]: Pair): void {
    const { pubsubTopics = new Set<string>(), box = new Mailbox() } =
      this.#byContentTopic.get(topic) ?? {};
    this.#byContentTopic.set(topic, { pubsubTopics: pubsubTopics.add(pubsubTopic), box });
    this.#pairCount++;
  }

  #remove([pubsubTopic, topic]: Pair): void {
    const subscription = this.#byContentTopic.get(topic);
    if (!subscription?.pubsubTopics.delete(pubsubTopic)) return;
    this.#pairCount--;
    if (subscription.pubsubTopics.size > 0) return;
    this.#cache.release(subscription.box);
    this.#byContentTopic.delete(topic);
  }
}
