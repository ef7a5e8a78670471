// The topics that a node serves, and publishing on them.
import { withCode } from '../errors.js';
import type { Envelope } from '../waku/envelope.js';
import { shardOf } from '../waku/pubsub-topic.js';
import { invalidText, quote } from '../waku/quote.js';
import { autoShard, type Sharding } from '../waku/sharding.js';
import type { Counters } from './counters.js';
import { stoppedError } from './errors.js';
import { Pacer } from './pacer.js';
import type { Pipeline, Source } from './pipeline.js';
import type { Relay } from './relay/relay.js';
import { checkTopic, maxTopics } from './topics.js';

/** What a router is made of. */
export interface RouterParts {
  pipeline: Pipeline;
  relay: Relay | undefined;
  counters: Counters;
  sharding: Required<Sharding>;
  /** Whether a message may be published that no other node will hear. */
  standalone: boolean;
}

/** Takes published messages to the relay and the pipeline. */
export class Router {
  readonly #parts: RouterParts;
  readonly #topics = new Set<string>();
  readonly #pacer: Pacer;
  #isStopped = false;

  constructor(parts: RouterParts) {
    this.#parts = parts;
    this.#pacer = new Pacer((topic) => !this.#isStopped && !!parts.relay?.isCongested(topic));
  }

  get topics(): string[] {
    return [...this.#topics];
  }

  /** The static shards among the topics. */
  get shards(): number[] {
    return this.topics.flatMap((topic) => shardOf(topic)?.shard ?? []).sort((a, b) => a - b);
  }

  /** Starts to serve a static shard of the node's cluster, or any other topic. */
  subscribe(topic: string): void {
    this.#checkRunning();
    const { clusterId } = this.#parts.sharding;
    const shard = shardOf(checkTopic('pubsubTopic', topic));
    if (shard && shard.clusterId !== clusterId) {
      const rule = `a shard must be of the node's cluster, ${clusterId}`;
      throw invalidText('ERR_HAGANE_WRONG_CLUSTER', rule, topic);
    }
    if (this.#topics.has(topic)) return;
    if (this.#topics.size >= maxTopics) {
      const message = `a node serves at most ${maxTopics} pubsub topics`;
      throw withCode('ERR_HAGANE_TOO_MANY_TOPICS', new RangeError(message));
    }
    this.#topics.add(topic);
    this.#parts.relay?.subscribe(topic);
  }

  unsubscribe(topic: string): void {
    this.#checkRunning();
    if (this.#topics.delete(topic)) this.#parts.relay?.unsubscribe(topic);
  }

  /** The pubsub topic that autosharding gives a content topic in this network. */
  topicFor(contentTopic: string): string {
    return autoShard(contentTopic, this.#parts.sharding);
  }

  /** Sends an admitted message on. Resolves to its relay peers: at least 1, the node itself. */
  async publish(
    envelope: Envelope,
    source: Source,
    standalone = this.#parts.standalone,
  ): Promise<number> {
    const { pipeline, relay, counters } = this.#parts;
    const { pubsubTopic } = envelope;
    await this.#pacer.wait(envelope);
    this.#checkRunning();
    if (!this.#topics.has(pubsubTopic)) {
      counters.add('rejected', 'unsupported_topic');
      const message = `the node does not serve the pubsub topic ${quote(pubsubTopic)}`;
      throw withCode('ERR_HAGANE_UNSUPPORTED_TOPIC', new RangeError(message));
    }
    const peerCount = relay?.peersOn(pubsubTopic).length ?? 0;
    if (!pipeline.hasSeen(envelope)) {
      // Refused before anyone sees it, so that a retry is not taken for a duplicate.
      if (peerCount === 0 && !standalone) {
        counters.add('rejected', 'no_relay_peers');
        const message = `the node has no relay peer on ${quote(pubsubTopic)}`;
        throw withCode('ERR_HAGANE_NO_RELAY_PEERS', new Error(message));
      }
      await relay?.publish(envelope);
    }
    pipeline.deliver(envelope, source);
    await pipeline.commit(envelope);
    return Math.max(1, peerCount);
  }

  /** Fails the publishes that are waiting, and all later ones. */
  stop(): void {
    this.#isStopped = true;
  }

  #checkRunning(): void {
    if (this.#isStopped) throw stoppedError();
  }
}
