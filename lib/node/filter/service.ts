// Keeps light clients' subscriptions, and pushes them the messages that match.
import { setTimeout as sleep } from 'node:timers/promises';
import type { PeerId } from '@libp2p/interface';
import type { Envelope } from '../../waku/envelope.js';
import { sweepMs, type Host } from '../host/host.js';
import type { Consumer } from '../pipeline.js';
import { toFrame } from '../requests/frames.js';
import { RateLimiter, type RateLimit } from '../requests/rate-limit.js';
import { refuseWithStatus, serve } from '../requests/serve.js';
import { Refusal, Status } from '../requests/status.js';
import { isUsableTopic, maxTopicLength } from '../topics.js';
import {
  filterRequest,
  filterResponse,
  maxTopicsPerRequest,
  messagePush,
  pushProtocol,
  RequestType,
  subscribeProtocol,
} from './codec.js';
import { CriteriaIndex, type Criterion } from './criteria.js';
import { identityOf, PushQueue } from './push-queue.js';

/** Room for the most topics, of the greatest length, in any script. */
const maxRequestLength = 256 * 1024;
const drainMs = 1000;

/** The limits of the service. The time-out is in seconds. */
export interface FilterLimits extends RateLimit {
  filterMaxPeersToServe: number;
  filterMaxCriteria: number;
  filterSubscriptionTimeout: number;
}

interface Subscriber {
  peer: PeerId;
  queue: PushQueue;
  releaseSlot: () => void;
  heardAt: number;
  /** Whether it had no connection at the last sweep. */
  wasAway: boolean;
}

type Request = ReturnType<typeof filterRequest.decode>;

function criteriaOf({
  pubsubTopic = '',
  contentTopics = [],
}: Request): [string, readonly string[]] {
  if (contentTopics.length === 0 || contentTopics.length > maxTopicsPerRequest) {
    const rule = `a request must have 1 to ${maxTopicsPerRequest} content topics`;
    throw new Refusal(Status.badRequest, rule);
  }
  if (!isUsableTopic(pubsubTopic) || !contentTopics.every(isUsableTopic)) {
    const rule = `the pubsub topic and each content topic must have 1 to ${maxTopicLength} characters`;
    throw new Refusal(Status.badRequest, rule);
  }
  return [pubsubTopic, contentTopics];
}

/** The filter service: a consumer of the pipeline. */
export class FilterService implements Consumer {
  readonly #host: Host;
  readonly #limits: FilterLimits;
  readonly #subscribers = new Map<string, Subscriber>();
  readonly #criteria = new CriteriaIndex<string>();

  private constructor(host: Host, limits: FilterLimits) {
    this.#host = host;
    this.#limits = limits;
  }

  /** Adds the protocol to a host. */
  static async mount(host: Host, limits: FilterLimits): Promise<FilterService> {
    const service = new FilterService(host, limits);
    host.every(Math.min(sweepMs, limits.filterSubscriptionTimeout * 1000), () => service.sweep());
    host.signal.addEventListener('abort', () => {
      for (const id of service.#subscribers.keys()) service.#remove(id);
    });
    await serve(host, {
      name: 'filter',
      protocol: subscribeProtocol,
      request: filterRequest,
      response: filterResponse,
      maxRequestLength,
      limiter: new RateLimiter(host, limits),
      answer(request, { remotePeer }) {
        service.#grant(request, remotePeer);
        return { requestId: request.requestId ?? '', statusCode: Status.ok, statusDesc: 'OK' };
      },
      refuse: refuseWithStatus,
    });
    return service;
  }

  get subscriptions(): { peerId: string; filterCriteria: Criterion[] }[] {
    return Array.from(this.#subscribers.keys(), (peerId) => ({
      peerId,
      filterCriteria: this.#criteria.criteriaOf(peerId),
    }));
  }

  deliver({ pubsubTopic, message, bytes }: Envelope): void {
    const ids = this.#criteria.ownersOf(pubsubTopic, message.contentTopic);
    if (!ids) return;
    const frame = toFrame(messagePush.encode({ message: bytes, pubsubTopic }));
    for (const id of ids) this.#subscribers.get(id)?.queue.push(frame);
  }

  /** Gives the subscribers that are connected a second to take what is queued for them. */
  async drain(): Promise<void> {
    const isOwed = ({ peer, queue }: Subscriber): boolean =>
      !queue.isEmpty && this.#host.libp2p.getConnections(peer).length > 0;
    const deadline = performance.now() + drainMs;
    while ([...this.#subscribers.values()].some(isOwed) && performance.now() < deadline) {
      await sleep(5);
    }
  }

  /** Drops subscribers that have gone silent, stayed away since the last sweep, or take no pushes. */
  async sweep(): Promise<void> {
    const { libp2p } = this.#host;
    const oldest = performance.now() - this.#limits.filterSubscriptionTimeout * 1000;
    for (const [id, subscriber] of this.#subscribers) {
      const identity = await identityOf(this.#host, subscriber.peer);
      if (this.#subscribers.get(id) !== subscriber) continue;
      const isAway = libp2p.getConnections(subscriber.peer).length === 0;
      if (subscriber.heardAt < oldest) this.#drop(id, 'expired');
      else if (isAway && subscriber.wasAway) this.#drop(id, 'gone');
      else if (identity?.protocols.includes(pushProtocol) === false)
        this.#drop(id, 'lacks_protocol');
      subscriber.wasAway = isAway;
    }
  }

  #grant(request: Request, peer: PeerId): void {
    const id = peer.toString();
    switch (request.type ?? RequestType.ping) {
      case RequestType.ping:
        this.#refresh(id);
        break;
      case RequestType.subscribe:
        this.#subscribe(peer, ...criteriaOf(request));
        break;
      case RequestType.unsubscribe:
        this.#unsubscribe(id, ...criteriaOf(request));
        break;
      case RequestType.unsubscribeAll:
        this.#refresh(id);
        this.#remove(id);
        break;
      default:
        throw new Refusal(Status.badRequest, 'unknown request type');
    }
  }

  #refresh(id: string): void {
    const subscriber = this.#subscribers.get(id);
    if (!subscriber) throw new Refusal(Status.notFound, 'peer has no subscriptions');
    subscriber.heardAt = performance.now();
    subscriber.wasAway = false;
  }

  #subscribe(peer: PeerId, pubsubTopic: string, contentTopics: readonly string[]): void {
    const id = peer.toString();
    const isNew = !this.#subscribers.has(id);
    const added = this.#criteria.missing(id, pubsubTopic, contentTopics);
    if (this.#host.signal.aborted) throw new Refusal(Status.unavailable, 'node is stopping');
    if (isNew && this.#subscribers.size >= this.#limits.filterMaxPeersToServe) {
      throw new Refusal(Status.unavailable, 'node has reached maximum number of subscriptions');
    }
    if (this.#criteria.countOf(id) + added.length > this.#limits.filterMaxCriteria) {
      throw new Refusal(Status.unavailable, 'peer has reached maximum number of filter criteria');
    }
    if (isNew) {
      const queue = new PushQueue(this.#host, peer, (failure) => {
        this.#drop(id, failure);
      });
      const releaseSlot = this.#host.slots.hold(peer);
      this.#subscribers.set(id, { peer, queue, releaseSlot, heardAt: 0, wasAway: false });
    }
    this.#criteria.add(id, pubsubTopic, added);
    this.#refresh(id);
  }

  #unsubscribe(id: string, pubsubTopic: string, contentTopics: readonly string[]): void {
    this.#refresh(id);
    const before = this.#criteria.countOf(id);
    this.#criteria.remove(id, pubsubTopic, contentTopics);
    const after = this.#criteria.countOf(id);
    if (after === before) throw new Refusal(Status.notFound, 'peer has none of these criteria');
    if (after === 0) this.#remove(id);
  }

  #drop(id: string, reason: string): void {
    this.#host.counters.add('dropped', `subscriber_${reason}`);
    this.#host.log.info({ peer: id, reason }, 'dropping a filter subscriber');
    this.#remove(id);
  }

  #remove(id: string): void {
    const subscriber = this.#subscribers.get(id);
    this.#subscribers.delete(id);
    this.#criteria.removeAll(id);
    subscriber?.queue.close();
    subscriber?.releaseSlot();
  }
}
