// A running node, as programs see it.
import type { Connection } from '@libp2p/interface';
import type { Multiaddr } from '@multiformats/multiaddr';
import type { BytesLike } from '../bytes/input.js';
import type { Digest } from '../digest/digest.js';
import { checkString, invalidType, readOptions, withCode } from '../errors.js';
import type { Envelope } from '../waku/envelope.js';
import {
  checkMessage,
  currentTimestamp,
  encodeMessage,
  type WakuMessage,
} from '../waku/message.js';
import { assemble, type NodeParts } from './assemble.js';
import type { Counts } from './counters.js';
import { unlessAborted } from './deadline.js';
import { stoppedError } from './errors.js';
import { reasonOf } from './log.js';
import { peerAddress } from './options/kinds.js';
import { nodeOptions, type NodeOptions, type NodeSettings } from './options/node-options.js';
import { resolveOptions } from './options/table.js';
import { queryStore } from './store/client.js';
import { checkQuery, type StorePage, type StoreQuery } from './store/query.js';

/** What became of a published message. */
export interface Published {
  hash: Digest<256>;
  pubsubTopic: string;
  /** The peers that it was sent to, or 1 for a node that is a network of its own. */
  relayPeerCount: number;
}

/** A Waku node. `createNode` makes one. */
export class WakuNode {
  readonly #parts: NodeParts;
  #stopped?: Promise<void>;

  /** @internal */
  constructor(parts: NodeParts) {
    this.#parts = parts;
  }

  /** @internal */
  get parts(): NodeParts {
    return this.#parts;
  }

  get peerId(): string {
    return this.#parts.host.libp2p.peerId.toString();
  }

  /** The multiaddrs that peers can dial, TCP before WebSocket, each with the peer id. */
  get addresses(): string[] {
    const all = this.#parts.host.libp2p.getMultiaddrs().map(String);
    return all.sort((a, b) => Number(a.includes('/ws/')) - Number(b.includes('/ws/')));
  }

  /** The pubsub topics that the node serves. */
  get topics(): string[] {
    return this.#parts.router.topics;
  }

  /** The ids of all connected peers. */
  get peers(): string[] {
    return this.#parts.host.libp2p.getPeers().map(String);
  }

  /** The ids of the peers that a message published on this topic goes to. */
  relayPeers(pubsubTopic: string): string[] {
    return this.#parts.relay?.peersOn(checkString('pubsubTopic', pubsubTopic)) ?? [];
  }

  /** Starts to serve a pubsub topic. */
  subscribe(pubsubTopic: string): void {
    this.#parts.router.subscribe(pubsubTopic);
  }

  /** Stops serving a pubsub topic. */
  unsubscribe(pubsubTopic: string): void {
    this.#parts.router.unsubscribe(checkString('pubsubTopic', pubsubTopic));
  }

  /** Calls `listener` once for each message, the node's own too. Returns a function to end that. */
  onMessage(listener: (envelope: Envelope) => unknown): () => void {
    if (typeof listener !== 'function') throw invalidType('listener', 'a function', listener);
    return this.#parts.pipeline.join({ deliver: (envelope) => listener(envelope) });
  }

  /** Publishes, by default with the present time and on the shard that autosharding gives. */
  async publish(
    message: WakuMessage<BytesLike>,
    options?: { pubsubTopic?: string },
  ): Promise<Published> {
    const { router, pipeline } = this.#parts;
    const stamped = checkMessage(message);
    stamped.timestamp ??= currentTimestamp();
    const given = readOptions('publish', options, ['pubsubTopic']);
    const { pubsubTopic = router.topicFor(stamped.contentTopic) } = given;
    const envelope = pipeline.admit(
      checkString('pubsubTopic', pubsubTopic),
      encodeMessage(stamped),
    );
    const relayPeerCount = await router.publish(envelope, 'local');
    return { hash: envelope.hash, pubsubTopic, relayPeerCount };
  }

  /** One page of history: from `peer`, or else from `storenode`, or else from the node's store. */
  async queryStore(
    query?: StoreQuery<BytesLike>,
    options?: { peer?: string; signal?: AbortSignal },
  ): Promise<StorePage> {
    const { settings, store } = this.#parts;
    const checked = checkQuery(query);
    const { peer, signal } = readOptions('queryStore', options, ['peer', 'signal']);
    if (signal !== undefined && !(signal instanceof AbortSignal)) {
      throw invalidType('signal', 'an AbortSignal', signal);
    }
    const target = peer === undefined ? settings.storenode : peerAddress.parse('peer', peer);
    signal?.throwIfAborted();
    if (this.#stopped) throw stoppedError();
    if (target) return queryStore(await this.#connect(target, signal), checked, signal);
    if (store) return store.query(checked);
    const message = 'the node has no store, and no storenode to ask';
    throw withCode('ERR_HAGANE_NO_STORE', new Error(message));
  }

  /** Connects to a peer once. Only static nodes are redialled. */
  async dial(address: string): Promise<void> {
    await this.#connect(peerAddress.parse('address', address));
  }

  async #connect(target: Multiaddr, signal?: AbortSignal): Promise<Connection> {
    const { host, metadata } = this.#parts;
    if (this.#stopped) throw stoppedError();
    const connection = await host.libp2p.dial(target, { signal }).catch((cause: unknown) => {
      signal?.throwIfAborted();
      const message = `cannot connect to ${target.toString()}: ${reasonOf(cause)}`;
      throw withCode('ERR_HAGANE_DIAL_FAILED', new Error(message, { cause }));
    });
    const checked = metadata.check(connection);
    await (signal ? unlessAborted(checked, signal) : checked);
    return connection;
  }

  /** Messages, requests, rejections and drops since the start, by reason. */
  counters(): Counts {
    return this.#parts.host.counters.snapshot();
  }

  /** Closes every connection and port, then the store. Later calls give the same promise. */
  stop(): Promise<void> {
    return (this.#stopped ??= this.#shutDown());
  }

  async #shutDown(): Promise<void> {
    const { router, filter, host, store } = this.#parts;
    router.stop();
    await filter?.drain();
    await host.stop().finally(() => store?.close());
  }
}

/** @internal `createNode` for options that have been checked. */
export async function startNode(settings: NodeSettings): Promise<WakuNode> {
  return new WakuNode(await assemble(settings));
}

/** Starts a node. It opens no HTTP port, and without `dataDir` it writes no file. */
export async function createNode(options?: NodeOptions): Promise<WakuNode> {
  return startNode(resolveOptions(nodeOptions, options));
}
