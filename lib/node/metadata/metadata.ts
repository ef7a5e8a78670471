// Metadata (66/WAKU2-METADATA): peers tell each other their cluster and shards.
import type { Connection } from '@libp2p/interface';
import { withCode } from '../../errors.js';
import { protobuf } from '../../waku/protobuf.js';
import { maxShardIndex } from '../../waku/relay-shards.js';
import { hangUp, type Host } from '../host/host.js';
import { reasonOf } from '../log.js';
import { ask } from '../requests/ask.js';
import { endStream, readFrame, toFrame } from '../requests/frames.js';

const protocol = '/vac/waku/metadata/1.0.0';
/** Room for every shard, in both fields. */
const maxLength = 8192;

// js-waku reads only field 2, and only unpacked; go-waku reads only field 3.
const codec = protobuf('WakuMetadata', {
  clusterId: [1, 'uint32'],
  oldShards: [2, 'uint32', 'repeated'],
  shards: [3, 'uint32', 'packed'],
});

/** What a peer says of itself. A light client has no shards. */
export interface PeerMetadata {
  clusterId: number;
  shards: readonly number[];
}

/** Asks and answers on every connection, and hangs up on peers of another cluster. */
export class Metadata {
  readonly #host: Host;
  readonly #own: () => PeerMetadata;
  readonly #exchanges = new WeakMap<Connection, Promise<void>>();
  readonly #heard = new WeakMap<Connection, PeerMetadata>();
  /** What each dropped peer was of, in words. */
  readonly #foreign = new WeakMap<Connection, string>();

  private constructor(host: Host, own: () => PeerMetadata) {
    this.#host = host;
    this.#own = own;
  }

  /** Adds the protocol to a host. `own` gives what to tell peers at that moment. */
  static async mount(host: Host, own: () => PeerMetadata): Promise<Metadata> {
    const metadata = new Metadata(host, own);
    host.libp2p.addEventListener('connection:open', ({ detail }) => void metadata.of(detail));
    await host.libp2p.handle(protocol, async (stream, connection) => {
      const body = await readFrame({ stream, connection }, maxLength);
      // Answered first, so that a peer of another cluster learns why it is dropped.
      if (body) stream.send(toFrame(metadata.#encodeOwn()));
      endStream(stream);
      if (body) metadata.#hear(connection, body);
    });
    return metadata;
  }

  /** What the peer last said, once it has been asked. Nothing if it names no cluster. */
  async of(connection: Connection): Promise<PeerMetadata | undefined> {
    if (!this.#exchanges.has(connection)) this.#exchanges.set(connection, this.#ask(connection));
    await this.#exchanges.get(connection);
    return this.#heard.get(connection);
  }

  /** As `of`, but throws if the peer is being dropped for what it said. */
  async check(connection: Connection): Promise<PeerMetadata | undefined> {
    const told = await this.of(connection);
    const theirs = this.#foreign.get(connection);
    if (theirs === undefined) return told;
    const message = `a peer must be of cluster ${this.#own().clusterId}; got one of ${theirs}`;
    throw withCode('ERR_HAGANE_WRONG_CLUSTER', new Error(message));
  }

  #encodeOwn(): Uint8Array {
    const { clusterId, shards } = this.#own();
    return codec.encode({ clusterId, oldShards: shards, shards });
  }

  async #ask(connection: Connection): Promise<void> {
    try {
      const encode = (): Uint8Array => this.#encodeOwn();
      const question = { protocols: [protocol], encode, maxResponseLength: maxLength };
      this.#hear(connection, (await ask(connection, question)).body);
    } catch (error) {
      // Older nodes and plain libp2p peers lack the protocol, and are welcome.
      this.#host.log.debug({ reason: reasonOf(error) }, 'a peer gave no metadata');
    }
  }

  #hear(connection: Connection, body: Uint8Array): void {
    const { clusterId, oldShards = [], shards = [] } = codec.decode(body);
    if (clusterId !== undefined) {
      const listed = new Set(shards.length > 0 ? shards : oldShards);
      const real = [...listed].filter((shard) => shard <= maxShardIndex);
      this.#heard.set(connection, { clusterId, shards: real });
    }
    const ownCluster = this.#own().clusterId;
    if (clusterId === ownCluster || this.#foreign.has(connection)) return;
    this.#host.counters.add('dropped', 'peer_of_other_cluster');
    const theirs = clusterId === undefined ? 'no cluster' : `cluster ${clusterId}`;
    this.#foreign.set(connection, theirs);
    this.#host.log.warn(
      { peer: connection.remotePeer.toString() },
      `dropping a peer of ${theirs}: this is cluster ${ownCluster}`,
    );
    void hangUp(connection);
  }
}
