// Asks another node's store.
import type { Connection } from '@libp2p/interface';
import { generateRequestId } from '../../waku/protocol.js';
import { ask } from '../requests/ask.js';
import { checkStatus } from '../requests/status.js';
import { storeEntry, storeProtocol, storeRequest, storeResponse } from './codec.js';
import { detach, entryOf } from './entry.js';
import type { StoreEntry, StorePage, StoreQuery } from './query.js';

/** nwaku fills a page with 100 messages of 150 KiB. */
const maxResponseLength = 16 * 1024 * 1024;

function readEntry(bytes: Uint8Array): StoreEntry {
  const { hash = new Uint8Array(0), message, pubsubTopic = '' } = storeEntry.decode(bytes);
  return entryOf(hash, pubsubTopic, message);
}

/** Fetches one page, and throws a `Refusal` if the node says no. */
export async function queryStore(
  connection: Connection,
  query: StoreQuery,
  signal?: AbortSignal,
): Promise<StorePage> {
  const { forward = true, includeData = true, limit, timeEnd } = query;
  const request = storeRequest.encode({
    ...query,
    requestId: generateRequestId(),
    forward,
    includeData,
    limit: limit === undefined ? undefined : BigInt(limit),
  });
  const { body } = await ask(connection, {
    protocols: [storeProtocol],
    encode: () => request,
    maxResponseLength,
    signal,
  });
  const response = storeResponse.decode(body);
  checkStatus(response);
  const entries = (response.entries ?? [])
    .map(readEntry)
    // nwaku takes the end to be inclusive.
    .filter(({ envelope }) => timeEnd === undefined || envelope?.message.timestamp !== timeEnd);
  return response.cursor?.length ? { entries, cursor: detach(response.cursor) } : { entries };
}
