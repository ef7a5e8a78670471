// What is asked of a store, this node's or another's, and what comes back.
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { checkFlag, checkInteger, checkOptions } from '../../errors.js';
import type { Envelope } from '../../waku/envelope.js';
import { checkList } from '../../waku/lists.js';
import { checkTimestamp } from '../../waku/message.js';
import { invalidText } from '../../waku/quote.js';
import { checkTopicText, checkTopicTexts } from '../../waku/topic-text.js';

/** The entries of a page unless the query says otherwise. */
export const defaultPageSize = 20;
/** The most entries of a page, in every implementation. */
export const maxPageSize = 100;
/** The most content topics in one query, as in nwaku. */
export const maxContentTopics = 10;
/** The most hashes in one query. */
export const maxHashes = 1000;
/** Stores decline a message whose timestamp is further than this from their clock. */
export const storableMs = 20_000;

/** Which messages to find. Every condition that is given must hold. */
export interface StoreQuery<Bytes extends BytesLike = Uint8Array> {
  pubsubTopic?: string;
  /** Any of these, at most 10. */
  contentTopics?: readonly string[];
  /** Nanoseconds, inclusive. */
  timeStart?: bigint;
  /** Nanoseconds, exclusive. */
  timeEnd?: bigint;
  /** Any of these message hashes, at most 1,000. */
  hashes?: readonly Bytes[];
  /** The hash of a stored message. The page begins beyond it. */
  cursor?: Bytes;
  /** From the oldest message on, which is the default, or from the newest back. */
  forward?: boolean;
  /** 20 if absent or 0; more than 100 counts as 100. */
  limit?: number;
  /** On by default. Without it an entry is only a hash. */
  includeData?: boolean;
}

/** A stored message. */
export interface StoreEntry {
  hash: Uint8Array;
  /** Absent if `includeData` was false. */
  envelope?: Envelope;
}

/** Entries by timestamp and then hash, ascending whichever way the query goes. */
export interface StorePage {
  entries: StoreEntry[];
  /** There if more remain. A short page is no sign of the end: long messages make one. */
  cursor?: Uint8Array;
}

const checks: { [Key in keyof StoreQuery]-?: (name: string, value: never) => StoreQuery[Key] } = {
  pubsubTopic: checkTopicText,
  contentTopics: checkTopicTexts,
  timeStart: checkTimestamp,
  timeEnd: checkTimestamp,
  hashes: (name, list) => checkList(name, list, (hash) => asBytes(hash, `each of ${name}`)),
  cursor: (name, value) => asBytes(value, name),
  forward: checkFlag,
  limit: (name, value) => checkInteger(name, value, 0, Number.MAX_SAFE_INTEGER),
  includeData: checkFlag,
};

/** A caller's query with every field's type checked. A misspelt condition would match everything. */
export function checkQuery(query?: StoreQuery<BytesLike>): StoreQuery {
  const fields = Object.entries<unknown>(checkOptions(query)).map(([key, value]) => {
    if (!Object.hasOwn(checks, key)) {
      const rule = `a query's field must be one of ${Object.keys(checks).join(', ')}`;
      throw invalidText('ERR_HAGANE_INVALID_OPTION', rule, key);
    }
    return [
      key,
      value === undefined ? value : checks[key as keyof StoreQuery](key, value as never),
    ];
  });
  return Object.fromEntries(fields) as StoreQuery;
}
