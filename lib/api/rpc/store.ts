// get_waku_v2_store_v1_messages: the legacy store's parameters and result, over store v3.
import { checkFlag, checkString, invalidLength, invalidType } from '../../errors.js';
import { defaultPageSize, maxPageSize, type StoreEntry } from '../../node/store/query.js';
import { checkList } from '../../waku/lists.js';
import { bytesCodecs, type BytesCodec } from '../json/bytes.js';
import { isJsonObject } from '../json/json.js';
import { readCount, writeMessage } from '../json/message.js';
import { readTime } from '../json/time.js';
import type { Operations } from '../operations/operations.js';

const hashLength = 32;

/** The topics of `[{ contentTopic }]`. */
export function readContentFilters(value: unknown): string[] {
  return checkList('contentFilters', value, (filter) => {
    if (isJsonObject(filter)) return checkString('contentTopic', filter.contentTopic);
    throw invalidType('each of contentFilters', 'an object with a contentTopic', filter);
  });
}

/** The digest is the message's hash, and needs none of the cursor's other fields. */
function readCursor(cursor: unknown): Uint8Array | undefined {
  if (cursor === undefined) return undefined;
  if (!isJsonObject(cursor)) throw invalidType('cursor', 'an object with a digest', cursor);
  const hash = bytesCodecs.hex.read('cursor.digest', cursor.digest);
  if (hash.length === hashLength) return hash;
  throw invalidLength('cursor.digest', `${hashLength} bytes`, hash.length);
}

/** With the fields of the specification and those of nwaku. A store keeps one time for both. */
function writeCursor({ hash, envelope }: StoreEntry): object {
  const time = envelope?.message.timestamp ?? 0n;
  return {
    digest: bytesCodecs.hex.write(hash),
    receivedTime: time,
    receiverTime: time,
    senderTime: time,
    pubsubTopic: envelope?.pubsubTopic,
  };
}

/** Answers one page. */
export async function storeMessages(
  operations: Operations,
  [pubsubTopic, filters, ...rest]: unknown[],
  bytes: BytesCodec,
): Promise<object> {
  // The specification's examples have paging third; its table and nwaku have it fifth.
  const [start, end, paging] = isJsonObject(rest[0]) ? [rest[1], rest[2], rest[0]] : rest;
  const options = paging ?? {};
  if (!isJsonObject(options)) throw invalidType('pagingOptions', 'an object', options);
  const asked = readCount('pageSize', options.pageSize, 2 ** 64);
  const pageSize = Math.min(asked || defaultPageSize, maxPageSize);
  const forward = checkFlag('forward', options.forward ?? undefined, true);
  const { entries, cursor } = await operations.history({
    pubsubTopic: checkString('pubsubTopic', pubsubTopic ?? '') || undefined,
    contentTopics: readContentFilters(filters ?? []),
    timeStart: readTime('startTime', start),
    timeLast: readTime('endTime', end),
    cursor: readCursor(options.cursor ?? undefined),
    limit: pageSize,
    forward,
  });
  // As in the specification's example, one who pages gets a cursor with the last page too.
  const edge = entries.at(forward ? -1 : 0);
  const isPaging = cursor !== undefined || isJsonObject(paging);
  const last = isPaging && (edge ?? (cursor && { hash: cursor }));
  const pagingInfo = last ? { pageSize, cursor: writeCursor(last), forward } : null;
  return {
    messages: entries.flatMap(({ envelope }) =>
      envelope ? writeMessage(envelope.message, bytes) : [],
    ),
    pagingInfo,
    pagingOptions: pagingInfo,
  };
}
