// Subscribes at service nodes, and takes their pushes.
import type { Connection, PeerId } from '@libp2p/interface';
import { copyOf } from '../../bytes/memory.js';
import { Envelope } from '../../waku/envelope.js';
import { generateRequestId } from '../../waku/protocol.js';
import { maxStreamsPerProtocol } from '../host/connections.js';
import type { Host } from '../host/host.js';
import { ask } from '../requests/ask.js';
import { endStream, readFrames } from '../requests/frames.js';
import { checkStatus } from '../requests/status.js';
import {
  filterRequest,
  filterResponse,
  maxTopicsPerRequest,
  messagePush,
  pushProtocol,
  RequestType,
  subscribeProtocol,
} from './codec.js';
import { CriteriaIndex } from './criteria.js';

const maxPushLength = 4 * 1024 * 1024;
const maxResponseLength = 64 * 1024;

/** Gets each push that was subscribed to. Two nodes push the same message twice. */
export type PushListener = (envelope: Envelope, from: PeerId) => void;

/** A subscribe request that awaits its response. */
interface Pending {
  id: string;
  pubsubTopic: string;
  topics: Set<string>;
}

function* inRequests(topics: readonly string[]): Generator<readonly string[]> {
  // An empty list goes out too, for the service to refuse.
  for (let at = 0; at === 0 || at < topics.length; at += maxTopicsPerRequest) {
    yield topics.slice(at, at + maxTopicsPerRequest);
  }
}

async function send(
  connection: Connection,
  request: Parameters<typeof filterRequest.encode>[0],
  signal?: AbortSignal,
): Promise<void> {
  const { body } = await ask(connection, {
    protocols: [subscribeProtocol],
    encode: () => filterRequest.encode({ requestId: generateRequestId(), ...request }),
    maxResponseLength,
    signal,
  });
  checkStatus(filterResponse.decode(body));
}

/** The filter client of one host. Each request throws a `Refusal` if the service says no. */
export class FilterClient {
  readonly #host: Host;
  readonly #onPush: PushListener;
  /** By service node. */
  readonly #criteria = new CriteriaIndex<string>();
  /** A push may overtake the response. Kept apart, so that a failure undoes no other request. */
  readonly #pending = new Set<Pending>();

  private constructor(host: Host, onPush: PushListener) {
    this.#host = host;
    this.#onPush = onPush;
  }

  /** Adds the push protocol to a host. */
  static async mount(host: Host, onPush: PushListener): Promise<FilterClient> {
    const client = new FilterClient(host, onPush);
    await host.libp2p.handle(
      pushProtocol,
      async (stream, connection) => {
        await readFrames({ stream, connection }, maxPushLength, (body) => {
          client.#receive(body, connection.remotePeer);
          return true;
        });
        endStream(stream);
      },
      { maxInboundStreams: maxStreamsPerProtocol },
    );
    return client;
  }

  /** Adds or refreshes criteria, in requests of 100. Those before a failed request stay. */
  async subscribe(
    connection: Connection,
    pubsubTopic: string,
    topics: readonly string[],
    signal?: AbortSignal,
  ): Promise<void> {
    const id = connection.remotePeer.toString();
    for (const contentTopics of inRequests(topics)) {
      const pending = { id, pubsubTopic, topics: new Set(contentTopics) };
      this.#pending.add(pending);
      try {
        await send(connection, { type: RequestType.subscribe, pubsubTopic, contentTopics }, signal);
        this.#criteria.add(id, pubsubTopic, [...pending.topics]);
      } finally {
        this.#pending.delete(pending);
      }
    }
  }

  /** Pushes for these criteria stop at once, whatever the service answers. */
  async unsubscribe(
    connection: Connection,
    pubsubTopic: string,
    topics: readonly string[],
    signal?: AbortSignal,
  ): Promise<void> {
    const id = connection.remotePeer.toString();
    this.#criteria.remove(id, pubsubTopic, topics);
    for (const pending of this.#pendingAt(id, pubsubTopic)) {
      for (const topic of topics) pending.topics.delete(topic);
    }
    for (const contentTopics of inRequests(topics)) {
      await send(connection, { type: RequestType.unsubscribe, pubsubTopic, contentTopics }, signal);
    }
  }

  async unsubscribeAll(connection: Connection, signal?: AbortSignal): Promise<void> {
    this.forget(connection.remotePeer);
    await send(connection, { type: RequestType.unsubscribeAll }, signal);
  }

  /** Takes no more pushes from a peer, without telling it. */
  forget(peer: PeerId): void {
    const id = peer.toString();
    this.#criteria.removeAll(id);
    for (const pending of this.#pending) if (pending.id === id) pending.topics.clear();
  }

  /** Keeps the subscription alive. Status 404 means that the service has dropped it. */
  async ping(connection: Connection, signal?: AbortSignal): Promise<void> {
    await send(connection, { type: RequestType.ping }, signal);
  }

  #pendingAt(id: string, pubsubTopic: string): Pending[] {
    return [...this.#pending].filter((each) => each.id === id && each.pubsubTopic === pubsubTopic);
  }

  #wants(id: string, { pubsubTopic, message: { contentTopic } }: Envelope): boolean {
    if (this.#criteria.ownersOf(pubsubTopic, contentTopic)?.has(id)) return true;
    return this.#pendingAt(id, pubsubTopic).some(({ topics }) => topics.has(contentTopic));
  }

  #receive(body: Uint8Array, from: PeerId): void {
    const envelope = this.#open(body);
    if (!envelope) return;
    if (this.#wants(from.toString(), envelope)) this.#onPush(envelope, from);
    else this.#host.counters.add('dropped', 'unwanted_push');
  }

  /** One bad push must not cost the others on its stream. */
  #open(body: Uint8Array): Envelope | undefined {
    try {
      const { message = new Uint8Array(0), pubsubTopic = '' } = messagePush.decode(body);
      return Envelope.around(pubsubTopic, copyOf(message, 0, message.length));
    } catch {
      this.#host.counters.add('rejected', 'undecodable');
      return undefined;
    }
  }
}
