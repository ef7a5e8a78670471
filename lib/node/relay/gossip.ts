// All that reaches past gossipsub's public interface, which is why its version is pinned. Its
// caches are limited by age alone, so their size would be whatever peers send in two minutes.
import {
  gossipsub,
  type GossipSub,
  type GossipSubComponents,
  type TopicValidatorFn,
} from '@libp2p/gossipsub';
import type { TopicScoreParams } from '@libp2p/gossipsub/score';
import type { PeerId } from '@libp2p/interface';
import { SeenSet } from '../seen.js';
import { gossipParameters, relayProtocol, topicScores } from './parameters.js';

/** Each of the five windows of recent messages closes after a second, or at this size. */
const maxWindowBytes = 32 * 1024 * 1024;
const bytesPerEntry = 512;

interface Internals {
  handlePeerReadStreamError(error: Error, peer: PeerId): void;
  getMeshPeers(topic: string): string[];
  seenCache: SeenSet;
  publishedMessageIds: { clear(): void };
  mcache: { shift(): void };
  status: { heartbeatTimeout?: NodeJS.Timeout };
  score: {
    params: { topics: Record<string, TopicScoreParams> };
    deliveryRecords: { clear(): void };
    score(peer: string): number;
  };
}

/** Gossipsub under Waku's protocol id, in bounded memory. */
export class Gossip {
  readonly service: GossipSub;
  readonly #internals: Internals;
  #windowBytes = 0;

  constructor(components: GossipSubComponents, validate: TopicValidatorFn) {
    this.service = gossipsub(gossipParameters)(components);
    // The option of this name is ignored.
    this.service.protocols = [relayProtocol];
    // A topic without a validator would have its messages cached unchecked.
    this.service.topicValidators.get = () => validate;
    this.#internals = this.service as unknown as Internals;
    this.#internals.seenCache = new SeenSet();
    // Peers choose the keys that are looked up here.
    this.#internals.score.params.topics = Object.create(null) as Record<string, TopicScoreParams>;
    this.service.addEventListener('gossipsub:heartbeat', () => {
      this.#startWindow();
    });
  }

  /** Tells when gossipsub gives a peer up, because its stream failed or held an oversized frame. */
  onPeerLost(listener: (peer: PeerId) => void): void {
    const giveUp = this.#internals.handlePeerReadStreamError.bind(this.#internals);
    this.#internals.handlePeerReadStreamError = (error, peer) => {
      giveUp(error, peer);
      listener(peer);
    };
  }

  subscribe(topic: string): void {
    this.#internals.score.params.topics[topic] = topicScores;
    this.service.subscribe(topic);
  }

  unsubscribe(topic: string): void {
    this.service.unsubscribe(topic);
    Reflect.deleteProperty(this.#internals.score.params.topics, topic);
  }

  meshPeersOn(topic: string): string[] {
    return this.#internals.getMeshPeers(topic);
  }

  isSubscribed(topic: string): boolean {
    return topic in this.#internals.score.params.topics;
  }

  /** Whether the peer's score is high enough for it to be sent what we publish. */
  publishesTo(peer: string): boolean {
    const threshold = gossipParameters.scoreThresholds?.publishThreshold ?? 0;
    return this.#internals.score.score(peer) >= threshold;
  }

  /** Accounts for a message that is about to be cached. */
  noteMessage(length: number): void {
    this.#windowBytes += length + bytesPerEntry;
    if (this.#windowBytes < maxWindowBytes) return;
    this.#internals.mcache.shift();
    this.#startWindow();
  }

  /** Gossipsub's own `stop` leaves this timer running. */
  stopHeartbeat(): void {
    clearTimeout(this.#internals.status.heartbeatTimeout);
  }

  #startWindow(): void {
    this.#windowBytes = 0;
    // One is never read. The other scores late duplicates, to which Waku gives no weight.
    this.#internals.publishedMessageIds.clear();
    this.#internals.score.deliveryRecords.clear();
  }
}
