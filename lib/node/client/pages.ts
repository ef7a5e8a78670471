// A store query, followed through all its pages.
import { withCode } from '../../errors.js';
import { keyOf } from '../seen.js';
import { queryStore } from '../store/client.js';
import type { StoreEntry, StoreQuery } from '../store/query.js';
import type { ServiceNode } from './service-node.js';

/** The most entries in a page, in every implementation. */
export const pageSize = 100;
/** The most content topics in a query, likewise. */
export const topicsPerQuery = 10;

/** `items` in runs of at most `size`. */
export function inRuns<Item>(items: readonly Item[], size: number): Item[][] {
  const count = Math.ceil(items.length / size);
  return Array.from({ length: count }, (_, run) => items.slice(run * size, (run + 1) * size));
}

/** The pages of a query about one pubsub topic, oldest first. Each is fetched when it is wanted. */
export async function* pagesOf(
  node: ServiceNode,
  pubsubTopic: string,
  query: StoreQuery,
  signal?: AbortSignal,
): AsyncGenerator<StoreEntry[]> {
  // A query by hash must name no topic.
  const whole = { ...query, limit: pageSize, ...(query.hashes ? {} : { pubsubTopic }) };
  let cursor: Uint8Array | undefined;
  do {
    const page = await node.ask({ service: 'store', pubsubTopic, signal }, async (to, limit) => {
      const answer = await queryStore(to, { ...whole, cursor }, limit);
      if (!cursor || !answer.cursor || keyOf(answer.cursor) !== keyOf(cursor)) return answer;
      throw withCode('ERR_HAGANE_NO_ANSWER', new Error('the store gave the same page again'));
    });
    yield page.entries;
    cursor = page.cursor;
  } while (cursor);
}
