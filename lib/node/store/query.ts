// What is asked of a store, this node's or another's, and what comes back.
import type { Envelope } from '../../waku/envelope.js';

/** The entries of a page unless the query says otherwise. */
export const defaultPageSize = 20;
/** The most entries of a page, in every implementation. */
export const maxPageSize = 100;
/** The most content topics in one query, as in nwaku. */
export const maxContentTopics = 10;
/** The most hashes in one query. */
export const maxHashes = 1000;

/** Which messages to find. Every condition that is given must hold. */
export interface StoreQuery {
  pubsubTopic?: string;
  /** Any of these, at most 10. */
  contentTopics?: readonly string[];
  /** Nanoseconds, inclusive. */
  timeStart?: bigint;
  /** Nanoseconds, exclusive. */
  timeEnd?: bigint;
  /** Any of these message hashes, at most 1,000. */
  hashes?: readonly Uint8Array[];
  /** The hash of a stored message. The page begins beyond it. */
  cursor?: Uint8Array;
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
