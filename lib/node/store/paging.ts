// From a query to its page, whichever the driver.
import { keyOf } from '../seen.js';
import { Refusal, Status } from '../requests/status.js';
import type { Archive, Position, Selection } from './archive.js';
import { detach, entryOf } from './entry.js';
import {
  defaultPageSize,
  maxContentTopics,
  maxHashes,
  maxPageSize,
  type StorePage,
  type StoreQuery,
} from './query.js';
import { contentKeyOf } from './row.js';

/** With the rest of a response, this is below js-waku's 4 MiB. The longest message fits. */
const maxPageBytes = 4_000_000;
const hashLength = 32;
const earliest = -(2n ** 63n);
const latest = 2n ** 63n - 1n;
/** Sorts before every hash. */
const noHash = new Uint8Array(0);

function faultOf({ contentTopics = [], hashes = [], cursor }: StoreQuery): string | undefined {
  if (contentTopics.length > maxContentTopics) {
    return `a query may name at most ${maxContentTopics} content topics`;
  }
  if (hashes.length > maxHashes) return `a query may name at most ${maxHashes} hashes`;
  if (hashes.some((hash) => hash.length !== hashLength)) return `a hash is ${hashLength} bytes`;
  if (cursor?.length && cursor.length !== hashLength) return `a cursor is ${hashLength} bytes`;
  return undefined;
}

/** Throws a `Refusal` for a query that no store would answer. */
export function checkLimits(query: StoreQuery): void {
  const fault = faultOf(query);
  if (fault) throw new Refusal(Status.badRequest, fault);
}

async function positionOf(archive: Archive, cursor: Uint8Array): Promise<Position> {
  const hash = detach(cursor);
  const timestamp = await archive.timestampOf(hash);
  if (timestamp === undefined) throw new Refusal(Status.badRequest, 'cursor not found');
  return { timestamp, hash };
}

/** The near end is the cursor or the time bound, whichever is further along. */
function rangeOf(query: StoreQuery, cursor?: Position): Pick<Selection, 'from' | 'until'> {
  const { forward = true, timeStart = earliest, timeEnd = latest } = query;
  if (forward) {
    const isInside = cursor && cursor.timestamp >= timeStart;
    const until = timeEnd > earliest ? timeEnd - 1n : earliest;
    return { from: isInside ? cursor : { timestamp: timeStart, hash: noHash }, until };
  }
  const isInside = cursor && cursor.timestamp < timeEnd;
  return { from: isInside ? cursor : { timestamp: timeEnd, hash: noHash }, until: timeStart };
}

/** Reads the page of a query that has passed `checkLimits`. */
export async function readPage(archive: Archive, query: StoreQuery): Promise<StorePage> {
  const { pubsubTopic, contentTopics = [], hashes = [], cursor } = query;
  const { forward = true, includeData = true, limit = 0 } = query;
  const pageSize = Math.min(limit || defaultPageSize, maxPageSize);
  const contentKeys = new Map(contentTopics.map(contentKeyOf).map((key) => [keyOf(key), key]));
  const found = await archive.select({
    pubsubTopic: pubsubTopic ? detach(Buffer.from(pubsubTopic)) : undefined,
    contentKeys: [...contentKeys.values()],
    hashes: hashes.map(detach),
    forward,
    ...rangeOf(query, cursor?.length ? await positionOf(archive, cursor) : undefined),
    // One more tells whether any remain.
    limit: pageSize + 1,
    maxBytes: includeData ? maxPageBytes : 0,
  });
  const fitting = found.slice(0, pageSize).filter((row) => !includeData || row.message);
  const entries = fitting.map((row) =>
    entryOf(row.hash, Buffer.from(row.pubsubTopic).toString(), row.message),
  );
  const last = entries.at(-1);
  if (!forward) entries.reverse();
  return last && entries.length < found.length ? { entries, cursor: last.hash } : { entries };
}
