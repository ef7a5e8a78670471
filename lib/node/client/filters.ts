// Chooses the two nodes at which each pubsub topic is subscribed.
import { FilterLink, type LinkParts } from './filter-link.js';
import type { Feed, Inbox } from './inbox.js';
import { redundancy, type Pool } from './pool.js';
import type { ServiceNode } from './service-node.js';

/** The filter subscriptions of a client, over its whole pool. */
export class Filters {
  readonly #pool: Pool;
  readonly #inbox: Inbox;
  readonly #links: FilterLink[];

  constructor(pool: Pool, parts: Omit<LinkParts, 'pool'>) {
    this.#pool = pool;
    this.#inbox = parts.inbox;
    this.#links = pool.nodes.map((node) => new FilterLink(node, { ...parts, pool }));
    pool.watch(() => {
      this.#choose();
    });
  }

  /** The nodes that push this feed. */
  holdersOf(feed: Feed): ServiceNode[] {
    return this.#links.filter((link) => link.holds(feed)).map(({ node }) => node);
  }

  /** Whether every node that was chosen for this feed has granted it. */
  isSettled(feed: Feed): boolean {
    return this.#links.every((link) => link.holds(feed) || !link.chosen.has(feed.pubsubTopic));
  }

  ping(): void {
    for (const link of this.#links) link.ping();
  }

  /** A node keeps its place for as long as it works: every move is a chance to miss a push. */
  #choose(): void {
    const topics = new Set(this.#inbox.pubsubTopics);
    for (const { chosen, node } of this.#links) {
      for (const topic of chosen) {
        if (!topics.has(topic) || !node.isReady('filter', topic)) chosen.delete(topic);
      }
    }
    for (const topic of topics) {
      const ready = this.#pool
        .ready('filter', topic)
        .flatMap((node) => this.#links.filter((link) => link.node === node));
      const spares = ready.filter(({ chosen }) => !chosen.has(topic));
      const vacancies = redundancy - (ready.length - spares.length);
      for (const { chosen } of spares.slice(0, vacancies)) chosen.add(topic);
    }
    for (const link of this.#links) link.update();
  }
}
