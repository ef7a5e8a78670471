// A store query, followed through all its pages.
import { withCode } from '../../errors.js';
import { Status } from '../requests/status.js';
import { keyOf } from '../seen.js';
import { queryStore } from '../store/client.js';
import { maxPageSize, type StoreEntry, type StorePage, type StoreQuery } from '../store/query.js';
import { isRefusal, type Request, type ServiceNode } from './service-node.js';

/** What a store says of a cursor that it does not hold. nwaku says 300. */
const unknownCursor = [Status.badRequest, 300];
const maxRateLimitRetries = 3;

/** `items` in runs of at most `size`. */
export function inRuns<Item>(items: readonly Item[], size: number): Item[][] {
  const count = Math.ceil(items.length / size);
  return Array.from({ length: count }, (_, run) => items.slice(run * size, (run + 1) * size));
}

/** Waits out a rate limit: a long query that began again would be stopped at the same page. */
async function fetchPage(
  node: ServiceNode,
  request: Request,
  query: StoreQuery,
): Promise<StorePage> {
  for (let retries = 0; ; retries++) {
    try {
      return await node.ask(request, async (to, signal) => {
        const page = await queryStore(to, query, signal);
        if (!query.cursor || !page.cursor || keyOf(page.cursor) !== keyOf(query.cursor))
          return page;
        throw withCode('ERR_HAGANE_NO_ANSWER', new Error('the store gave the same page again'));
      });
    } catch (error) {
      if (!isRefusal(error, Status.tooManyRequests) || retries === maxRateLimitRetries) throw error;
      await node.rested(request);
    }
  }
}

/**
 * The pages of a query about one pubsub topic, oldest first. Each is fetched when it is wanted. If
 * retention deletes the cursor meanwhile, they begin again at what is left, and may repeat entries.
 */
export async function* pagesOf(
  node: ServiceNode,
  pubsubTopic: string,
  query: StoreQuery,
  signal?: AbortSignal,
): AsyncGenerator<StoreEntry[]> {
  // A query by hash must name no topic.
  const whole = { ...query, limit: maxPageSize, ...(query.hashes ? {} : { pubsubTopic }) };
  let cursor: Uint8Array | undefined;
  let deleted: string | undefined;
  // A cursor that comes a second time was not deleted: the store is at fault.
  const isDeleted = (error: unknown): boolean =>
    cursor !== undefined && keyOf(cursor) !== deleted && isRefusal(error, ...unknownCursor);
  const request: Request = { service: 'store', pubsubTopic, signal, isExcused: isDeleted };
  for (;;) {
    try {
      const page = await fetchPage(node, request, { ...whole, cursor });
      yield page.entries;
      if (!page.cursor) return;
      cursor = page.cursor;
    } catch (error) {
      if (!cursor || !isDeleted(error)) throw error;
      deleted = keyOf(cursor);
      cursor = undefined;
    }
  }
}
