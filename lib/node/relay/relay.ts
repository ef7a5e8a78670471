// Relay (11/WAKU2-RELAY): between gossipsub and the pipeline.
import {
  TopicValidatorResult,
  type GossipSub,
  type GossipSubComponents,
  type Message,
} from '@libp2p/gossipsub';
import type { Connection, PeerId, Stream } from '@libp2p/interface';
import { copyOf } from '../../bytes/memory.js';
import type { Envelope } from '../../waku/envelope.js';
import { viewMessage } from '../../waku/message.js';
import { codeOf } from '../errors.js';
import { hangUp, type Host } from '../host/host.js';
import { joinWrites } from '../host/joined-writes.js';
import type { Pipeline } from '../pipeline.js';
import { Gossip } from './gossip.js';
import { relayProtocol } from './parameters.js';

/** Publishers wait while every peer of their topic has this much unsent… */
const congestedBytes = 1024 * 1024;
/** …but not for a peer that has been so for this long: it is left to overflow and be dropped. */
const patienceMs = 5000;

interface Link {
  stream: Stream;
  congestedSince?: number;
}

function isBehind(link: Link | undefined): boolean {
  if (!link) return false;
  if (link.stream.writeBufferLength < congestedBytes) {
    link.congestedSince = undefined;
    return false;
  }
  link.congestedSince ??= performance.now();
  return performance.now() - link.congestedSince < patienceMs;
}

/** Gossipsub never reopens a stream, so a peer that has lost one needs a new connection. */
function startAfresh({ libp2p }: Host, peer: PeerId): void {
  for (const connection of libp2p.getConnections(peer)) {
    if (connection.status === 'open') void hangUp(connection);
  }
}

/** A node's part in the gossip network. */
export class Relay {
  readonly #pipeline: Pipeline;
  /** Our stream to each relay peer. */
  readonly #links = new Map<string, Link>();
  #gossip!: Gossip;

  constructor(pipeline: Pipeline) {
    this.#pipeline = pipeline;
  }

  /** The libp2p service, which the host must be made with. */
  readonly service = (components: GossipSubComponents): GossipSub => {
    this.#gossip = new Gossip(components, (_, message) => this.#receive(message));
    return this.#gossip.service;
  };

  /** Call before the host starts. */
  mount(host: Host): void {
    host.libp2p.use(relayProtocol, (stream, connection, next) => {
      if (stream.direction === 'outbound') this.#link(host, stream, connection);
      next(stream, connection);
    });
    this.#gossip.onPeerLost((peer) => {
      startAfresh(host, peer);
    });
    host.signal.addEventListener('abort', () => {
      this.#gossip.stopHeartbeat();
    });
  }

  subscribe(topic: string): void {
    this.#gossip.subscribe(topic);
  }

  unsubscribe(topic: string): void {
    this.#gossip.unsubscribe(topic);
  }

  /** The ids of the peers that a message published on the topic goes to. */
  peersOn(topic: string): string[] {
    const subscribers = this.#gossip.service.getSubscribers(topic).map(String);
    return subscribers.filter((id) => this.#links.has(id) && this.#gossip.publishesTo(id));
  }

  /** The ids of the peers that the topic's messages are forwarded to. */
  meshPeersOn(topic: string): string[] {
    return this.#gossip.meshPeersOn(topic);
  }

  /** Whether even the fastest peer on the topic is behind. */
  isCongested(topic: string): boolean {
    // Every peer is looked at, or one that has caught up would keep its old `congestedSince`.
    const behind = this.peersOn(topic).map((id) => isBehind(this.#links.get(id)));
    return behind.length > 0 && !behind.includes(false);
  }

  async publish({ pubsubTopic, bytes }: Envelope): Promise<void> {
    // Gossipsub would hash and cache it for nobody: a peer that joins is sent no earlier message.
    if (this.#gossip.service.getSubscribers(pubsubTopic).length === 0) return;
    this.#gossip.noteMessage(bytes.length);
    await this.#gossip.service.publish(pubsubTopic, bytes);
  }

  #link(host: Host, stream: Stream, connection: Connection): void {
    const peer = connection.remotePeer.toString();
    joinWrites(stream);
    this.#links.set(peer, { stream });
    stream.addEventListener('close', ({ error, local }) => {
      if (this.#links.get(peer)?.stream !== stream) return;
      this.#links.delete(peer);
      if (local && error?.name === 'StreamBufferError') {
        host.counters.add('dropped', 'relay_peer_stalled');
        host.log.warn({ peer }, 'dropping a relay peer that is far behind');
      }
      startAfresh(host, connection.remotePeer);
    });
  }

  #receive({ topic, data }: Message): TopicValidatorResult {
    this.#gossip.noteMessage(data.length);
    if (!this.#gossip.isSubscribed(topic)) return TopicValidatorResult.Ignore;
    try {
      // A copy, or whoever keeps the message would keep the whole network buffer.
      const envelope = this.#pipeline.admit(topic, copyOf(data, 0, data.length));
      this.#pipeline.deliver(envelope, 'relay');
      return TopicValidatorResult.Accept;
    } catch (error) {
      // nwaku forwards empty payloads in good faith.
      const isExcused =
        codeOf(error) === 'ERR_HAGANE_INVALID_MESSAGE' && viewMessage(data).payload.length === 0;
      return isExcused ? TopicValidatorResult.Ignore : TopicValidatorResult.Reject;
    }
  }
}
