// Looks for an accepted message in the network, and sends it again while it is not there.
import type { PeerId } from '@libp2p/interface';
import type { Envelope } from '../../waku/envelope.js';
import { unlessAborted, waitAtMost, within } from '../deadline.js';
import type { Host } from '../host/host.js';
import { keyOf } from '../seen.js';
import { storableMs } from '../store/query.js';
import type { Filters } from './filters.js';
import type { Inbox } from './inbox.js';
import type { Outgoing } from './outgoing.js';
import type { Pool } from './pool.js';
import { Presence } from './presence.js';
import type { ServiceNode } from './service-node.js';
import { timeOf } from './time.js';

/** What became of a message after a node had accepted it. */
export interface Confirmation {
  /** It was seen through filter or store, at a node other than those it was sent to if there is one. */
  confirmed: boolean;
  /** A store has said that it holds the message. */
  stored: boolean;
}

/** Stores are asked at multiples of this, so that many messages share a request. */
const tickMs = 250;
const longestPauseMs = 4000;
/** How long a message gets to spread before it is sent again. */
const resendAfterPauseMs = 1000;
/** How long a round waits for slow stores. Their answers still count when they come. */
const roundMs = 2000;

/** The nodes at which one message has been seen. */
export interface Sightings {
  outgoing: Outgoing;
  at: Set<ServiceNode>;
  isStored: boolean;
}

/** What confirmation works with. */
export interface ConfirmerParts {
  host: Host;
  pool: Pool;
  inbox: Inbox;
  filters: Filters;
}

/** Follows the messages that a client sends. */
export class Confirmer {
  readonly #parts: ConfirmerParts;
  readonly #presence = new Presence();
  /** By message hash. A caller that sets timestamps can send one message twice at once. */
  readonly #watched = new Map<string, Set<Sightings>>();
  #tick?: Promise<void>;

  constructor(parts: ConfirmerParts) {
    this.#parts = parts;
  }

  /** Call before the first push, whose echo may overtake its answer, and `forget` afterwards. */
  watch(outgoing: Outgoing): Sightings {
    const key = keyOf(outgoing.envelope.hash);
    const sightings = { outgoing, at: new Set<ServiceNode>(), isStored: false };
    this.#watched.set(key, (this.#watched.get(key) ?? new Set<Sightings>()).add(sightings));
    return sightings;
  }

  forget(sightings: Sightings): void {
    const key = keyOf(sightings.outgoing.envelope.hash);
    const all = this.#watched.get(key);
    if (all?.delete(sightings) && all.size === 0) this.#watched.delete(key);
  }

  /** Takes note of a filter push. */
  hear({ hash }: Envelope, from: PeerId): void {
    for (const { at } of this.#watched.get(keyOf(hash)) ?? []) {
      const node = this.#parts.pool.nodeOf(from);
      if (node) at.add(node);
    }
  }

  /** Never rejects: at the time-out, or when the client stops, it says what is known. */
  async confirm(sightings: Sightings, timeout: number): Promise<Confirmation> {
    const limits = { signals: [this.#parts.host.signal], timeout };
    const confirmed = await within(limits, (signal) => this.#follow(sightings, signal)).catch(() =>
      this.#isConfirmed(sightings),
    );
    return { confirmed, stored: sightings.isStored };
  }

  async #follow(sightings: Sightings, signal: AbortSignal): Promise<boolean> {
    const { pool, inbox } = this.#parts;
    const { outgoing } = sightings;
    const { envelope } = outgoing;
    const { pubsubTopic, message } = envelope;
    // A node that has never been reached may be a store, but is not waited for.
    const hasStore =
      !message.ephemeral && pool.nodes.some((node) => node.offers('store', pubsubTopic));
    if (!hasStore && !inbox.feedOf(pubsubTopic, message.contentTopic)) return false;
    for (let pauseMs = 0; ; pauseMs = Math.min(2 * pauseMs || tickMs, longestPauseMs)) {
      if (pauseMs > 0) await waitAtMost(pauseMs, signal);
      await unlessAborted(this.#nextTick(), signal);
      const isStorable = hasStore && Math.abs(Date.now() - timeOf(envelope)) <= storableMs;
      const hasAsked = hasStore && (await this.#askStores(sightings, signal));
      const isConfirmed = this.#isConfirmed(sightings);
      const isStoreSettled = sightings.isStored || !hasStore || (hasAsked && !isStorable);
      if (isConfirmed && isStoreSettled) return true;
      if (!outgoing.isRepeatable) return isConfirmed;
      if (pauseMs < resendAfterPauseMs) continue;
      // No store will take it any more, so without a subscription nothing more can be learnt.
      const isHopeless =
        hasAsked && !isStorable && !inbox.feedOf(pubsubTopic, message.contentTopic);
      await outgoing.push(signal);
      if (isHopeless) return isConfirmed;
    }
  }

  #nextTick(): Promise<void> {
    return (this.#tick ??= waitAtMost(tickMs, this.#parts.host.signal).finally(() => {
      this.#tick = undefined;
    }));
  }

  /** Resolves to whether there was a store to ask. */
  async #askStores(sightings: Sightings, signal: AbortSignal): Promise<boolean> {
    const { envelope } = sightings.outgoing;
    const stores = this.#parts.pool.ready('store', envelope.pubsubTopic);
    const answers = stores.map(async (node) => {
      if (!(await this.#presence.holds(node, envelope))) return;
      sightings.at.add(node);
      sightings.isStored = true;
    });
    await waitAtMost(roundMs, signal, Promise.all(answers));
    return stores.length > 0;
  }

  /** A node that it was pushed to may have kept it to itself, so it counts only if no other could tell. */
  #isConfirmed({ outgoing, at }: Sightings): boolean {
    const { pool, inbox, filters } = this.#parts;
    const { pushedTo, envelope } = outgoing;
    const { pubsubTopic, message } = envelope;
    if ([...at].some((node) => !pushedTo.has(node))) return true;
    const feed = inbox.feedOf(pubsubTopic, message.contentTopic);
    const stores = message.ephemeral ? [] : pool.ready('store', pubsubTopic);
    const witnesses = [...stores, ...(feed ? filters.holdersOf(feed) : [])];
    return at.size > 0 && witnesses.every((node) => pushedTo.has(node));
  }
}
