// Asks stores whether they hold a message, a hundred messages to a request.
import type { Envelope } from '../../waku/envelope.js';
import { keyOf } from '../seen.js';
import { maxPageSize } from '../store/query.js';
import { pagesOf } from './pages.js';
import type { ServiceNode } from './service-node.js';

interface Batch {
  hashes: Uint8Array[];
  /** The keys of those that the store holds. */
  found: Promise<Set<string>>;
}

/** Gathers the questions of one turn of the event loop. */
export class Presence {
  /** By node and pubsub topic. */
  readonly #batches = new Map<string, Batch>();

  /** False also if the store does not answer. */
  async holds(node: ServiceNode, { pubsubTopic, hash }: Envelope): Promise<boolean> {
    const key = `${node.name} ${pubsubTopic}`;
    let batch = this.#batches.get(key);
    if (!batch || batch.hashes.length === maxPageSize) {
      const hashes: Uint8Array[] = [];
      const found = new Promise(setImmediate).then(() => {
        this.#batches.delete(key);
        return find(node, pubsubTopic, hashes).catch(() => new Set<string>());
      });
      this.#batches.set(key, (batch = { hashes, found }));
    }
    batch.hashes.push(hash);
    return (await batch.found).has(keyOf(hash));
  }
}

async function find(
  node: ServiceNode,
  pubsubTopic: string,
  hashes: Uint8Array[],
): Promise<Set<string>> {
  const found = new Set<string>();
  for await (const entries of pagesOf(node, pubsubTopic, { hashes, includeData: false })) {
    for (const { hash } of entries) found.add(keyOf(hash));
  }
  return found;
}
