// Keeps a connection to every given node, and says which can be asked for what.
import type { Connection, IdentifyResult, PeerId } from '@libp2p/interface';
import type { Multiaddr } from '@multiformats/multiaddr';
import { quote } from '../../waku/quote.js';
import { onAbort, unlessAborted, waitAtMost, within } from '../deadline.js';
import { codeOf } from '../errors.js';
import { hangUp, type Host } from '../host/host.js';
import { ended, redial } from '../host/redial.js';
import { reasonOf } from '../log.js';
import type { Metadata } from '../metadata/metadata.js';
import type { ClientSettings } from './options.js';
import { ServiceNode, type Profile, type Service } from './service-node.js';

/** How many nodes a subscription is held at, and a message is sent to. */
export const redundancy = 2;
/** How long the start waits for nodes that neither answer nor refuse. */
const startMs = 2000;
const greetingMs = 10_000;

/** A node that is listed with its TCP and its WebSocket address is still one node. */
function byPeer(addresses: Multiaddr[]): Multiaddr[][] {
  const groups = new Map<string, Multiaddr[]>();
  for (const address of addresses) {
    const id = address.getComponents().find(({ name }) => name === 'p2p')?.value ?? String(address);
    if (!groups.get(id)?.push(address)) groups.set(id, [address]);
  }
  return [...groups.values()];
}

/** The service nodes of one client, in the order given. */
export class Pool {
  readonly nodes: readonly ServiceNode[];
  readonly #host: Host;
  readonly #metadata: Metadata;
  readonly #watchers = new Set<() => void>();
  readonly #identities = new WeakMap<Connection, PromiseWithResolvers<IdentifyResult>>();

  constructor(host: Host, metadata: Metadata, { peers }: ClientSettings) {
    this.#host = host;
    this.#metadata = metadata;
    this.nodes = byPeer(peers).map((addresses) => new ServiceNode(host, addresses, this.changed));
    host.libp2p.addEventListener('peer:identify', ({ detail }) => {
      this.#identityOf(detail.connection).resolve(detail);
    });
    onAbort(host.signal, () => {
      for (const node of this.nodes) node.connect(undefined);
    });
  }

  /** Tries each node once, for at most `startMs`. Throws if all are of another cluster. */
  async start(): Promise<void> {
    const tries = this.nodes.map((node) => this.#keep(node));
    await waitAtMost(startMs, this.#host.signal, Promise.all(tries));
    if (this.nodes.every(({ failure }) => codeOf(failure) === 'ERR_HAGANE_WRONG_CLUSTER')) {
      throw this.nodes[0].failure;
    }
  }

  /**
   * The nodes that can be asked now, those that failed last at the end: or nodes that fail slowly
   * would take turns, and keep out a good one further down the list.
   */
  ready(service: Service, pubsubTopic?: string): ServiceNode[] {
    const ready = this.nodes.filter((node) => node.isReady(service, pubsubTopic));
    return ready.sort((a, b) => a.failedAt[service] - b.failedAt[service]);
  }

  /** The node that is connected under this peer id. */
  nodeOf(peer: PeerId): ServiceNode | undefined {
    return this.nodes.find(({ connection }) => connection?.remotePeer.equals(peer));
  }

  /** Calls `watcher` whenever what a node can do, or holds, has changed. */
  watch(watcher: () => void): void {
    this.#watchers.add(watcher);
  }

  /** Tells the watchers. */
  readonly changed = (): void => {
    if (!this.#host.signal.aborted) for (const watcher of this.#watchers) watcher();
  };

  /** Resolves once `isMet`, which is asked again at each change. */
  async until(isMet: () => boolean, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (isMet()) return;
    const met = Promise.withResolvers<undefined>();
    const watcher = (): void => {
      if (isMet()) met.resolve(undefined);
    };
    this.#watchers.add(watcher);
    try {
      await unlessAborted(met.promise, signal);
    } finally {
      this.#watchers.delete(watcher);
    }
  }

  /** Why each node has not served a call, for its error. */
  explain(service: Service, pubsubTopic: string): string {
    const reasonFor = (node: ServiceNode): string => {
      if (node.connection && !node.offers(service, pubsubTopic)) {
        return `it has no ${service} service for ${quote(pubsubTopic)}`;
      }
      return node.failure === undefined ? 'no answer yet' : reasonOf(node.failure);
    };
    return this.nodes.map((node) => `${node.name}: ${reasonFor(node)}`).join('; ');
  }

  /** Resolves when the first try is over. */
  #keep(node: ServiceNode): Promise<undefined> {
    const tried = Promise.withResolvers<undefined>();
    const { log } = this.#host;
    const peer = node.name;
    void redial(this.#host, node.addresses, {
      // A message that has left stays storable for only 20 s.
      longestDelayMs: 5000,
      settledMs: 1000,
      use: async (connection) => {
        node.profile = await this.#greet(connection).catch(async (error: unknown) => {
          await hangUp(connection);
          throw error;
        });
        this.#host.signal.throwIfAborted();
        // Addresses without a peer id can lead to the same node, which must not count twice.
        const isAlone = (): boolean => !this.nodeOf(connection.remotePeer);
        while (!isAlone()) {
          node.failure = 'it is the same node as another';
          tried.resolve(undefined);
          await this.until(() => isAlone() || connection.status !== 'open', this.#host.signal);
          if (connection.status !== 'open') return;
        }
        node.failure = undefined;
        node.connect(connection);
        log.info({ peer }, 'connected to a service node');
        tried.resolve(undefined);
        await ended(this.#host, connection);
        node.failure = 'the connection was lost';
        node.connect(undefined);
        log.warn({ peer }, 'lost a service node');
      },
      onFailure(error) {
        const level = node.failure === undefined ? 'warn' : 'debug';
        log[level]({ peer, reason: reasonOf(error) }, 'cannot use a service node');
        node.failure = error;
        tried.resolve(undefined);
      },
    });
    return tried.promise;
  }

  #identityOf(connection: Connection): PromiseWithResolvers<IdentifyResult> {
    const identity = this.#identities.get(connection) ?? Promise.withResolvers();
    this.#identities.set(connection, identity);
    return identity;
  }

  #greet(connection: Connection): Promise<Profile> {
    return within({ signals: [this.#host.signal], timeout: greetingMs }, async (signal) => {
      const metadata = await unlessAborted(this.#metadata.check(connection), signal);
      const answer = Promise.race([
        this.#identityOf(connection).promise,
        ended(this.#host, connection),
      ]);
      const identity = await unlessAborted(answer, signal);
      if (!identity) throw new Error('the node hung up');
      return { protocols: identity.protocols, shards: metadata?.shards ?? [] };
    });
  }
}
