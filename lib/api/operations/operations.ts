// What both APIs can do. They differ only in how they say it.
import { invalidLength } from '../../errors.js';
import { lightpush } from '../../node/lightpush/client.js';
import type { WakuNode } from '../../node/node.js';
import { peerAddress } from '../../node/options/kinds.js';
import { Refusal, Status } from '../../node/requests/status.js';
import type { StorePage, StoreQuery } from '../../node/store/query.js';
import type { Envelope } from '../../waku/envelope.js';
import { encodeMessage, type WakuMessage } from '../../waku/message.js';
import type { ApiSettings } from '../options.js';
import { FilterNode } from './filter-node.js';
import { FilterOperations } from './filter.js';
import { checkHealth, type HealthReport } from './health.js';
import { PollCache } from './poll-cache.js';
import { RelayOperations } from './relay.js';
import { ServiceNode, serviceDeadline } from './service-node.js';

const maxDials = 100;
const lastTime = 2n ** 63n - 1n;

/** A store query whose end is inclusive, as in nwaku's APIs. */
export type HistoryQuery = Omit<StoreQuery, 'timeEnd'> & { timeLast?: bigint };

function isOff(service: string, status: number): Refusal {
  const other = service === 'relay' ? '' : ` or --${service}node`;
  return new Refusal(status, `${service} is off; start the node with --${service}${other}`);
}

/** The operations on one node. Both APIs share their subscriptions and poll caches. */
export class Operations {
  readonly node: WakuNode;
  readonly cache: PollCache;
  readonly #relay: RelayOperations;
  readonly #filter: FilterOperations;
  readonly #filterNode?: FilterNode;
  readonly #lightpushNode?: ServiceNode;

  /** They end when the signal aborts. */
  constructor(node: WakuNode, settings: ApiSettings, signal: AbortSignal) {
    const { parts } = node;
    const { filternode, lightpushnode } = settings;
    const limits = { messages: settings.restRelayCacheCapacity, bytes: settings.pollCacheSize };
    this.node = node;
    this.cache = new PollCache(limits, parts.host.counters);
    this.#filterNode = filternode && new FilterNode(parts, filternode);
    this.#lightpushNode = lightpushnode && new ServiceNode(parts.host, lightpushnode);
    this.#relay = new RelayOperations(parts, this.cache);
    this.#filter = new FilterOperations(parts, this.cache, this.#filterNode);
    // With only a metrics port, nobody could poll.
    if (settings.rpc || settings.rest) this.#listen(signal);
  }

  get relay(): RelayOperations {
    if (this.node.parts.relay) return this.#relay;
    throw isOff('relay', Status.notFound);
  }

  get filter(): FilterOperations {
    if (this.#filterNode ?? this.node.parts.filter) return this.#filter;
    throw isOff('filter', Status.unavailable);
  }

  health(): HealthReport {
    return checkHealth(this.node.parts, this.#filterNode);
  }

  /** Resolves to the number of relay peers, if the service gives one. */
  async lightpush(pubsubTopic: string, message: WakuMessage): Promise<number | undefined> {
    const { pipeline, router, hasLightpush } = this.node.parts;
    if (!this.#lightpushNode && !hasLightpush) throw isOff('lightpush', Status.unavailable);
    const topic = pubsubTopic || router.topicFor(message.contentTopic);
    const envelope = pipeline.admit(topic, encodeMessage(message));
    if (!this.#lightpushNode) return router.publish(envelope, 'lightpush');
    const deadline = serviceDeadline();
    return lightpush(await this.#lightpushNode.connect(deadline), envelope, deadline);
  }

  /** Asks `peer`, else the node that --storenode names, else this one. */
  history({ timeLast = lastTime, ...query }: HistoryQuery, peer?: string): Promise<StorePage> {
    const timeEnd = timeLast < lastTime ? timeLast + 1n : undefined;
    return this.node.queryStore({ ...query, timeEnd }, { peer, signal: serviceDeadline() });
  }

  /** Dials them all at once, if all are well formed. */
  async dial(addresses: readonly string[]): Promise<void> {
    if (addresses.length > maxDials) {
      throw invalidLength('peers', `at most ${maxDials} multiaddrs`, addresses.length);
    }
    for (const address of addresses) peerAddress.parse('each peer', address);
    await Promise.all(addresses.map((address) => this.node.dial(address)));
  }

  #listen(signal: AbortSignal): void {
    const { pipeline, pushListeners, relay } = this.node.parts;
    const onPush = (envelope: Envelope): void => {
      this.#filter.deliver(envelope);
    };
    if (relay) signal.addEventListener('abort', pipeline.join(this.#relay));
    if (!this.#filterNode) {
      signal.addEventListener('abort', pipeline.join(this.#filter));
      return;
    }
    pushListeners.add(onPush);
    signal.addEventListener('abort', () => pushListeners.delete(onPush));
    void this.#filterNode.keep(() => this.#filter.criteria, signal);
  }
}
