// What a store needs of a database. Drivers know bytes and integers, and nothing of Waku.

/** A place in the store's order: by timestamp, then by hash. */
export interface Position {
  timestamp: bigint;
  hash: Uint8Array;
}

/** A message as it is kept. */
export interface Row extends Position {
  /** UTF-8, as bytes: neither database's text can hold a zero character. */
  pubsubTopic: Uint8Array;
  contentKey: Uint8Array;
  /** The protobuf, as it came. */
  message: Uint8Array;
}

/** The first rows beyond a position, in one direction. An empty list is no condition. */
export interface Selection {
  pubsubTopic?: Uint8Array;
  contentKeys: Uint8Array[];
  hashes: Uint8Array[];
  forward: boolean;
  /** Exclusive. */
  from: Position;
  /** The last timestamp in that direction, inclusive. */
  until: bigint;
  limit: number;
  /** Rows come with their message while messages and pubsub topics add up to no more than this. */
  maxBytes: number;
}

/** A selected row. */
export interface Found {
  hash: Uint8Array;
  pubsubTopic: Uint8Array;
  message: Uint8Array | null;
}

/** An amount of messages. `bytes` is of the messages alone. */
export interface Totals {
  messages: number;
  bytes: number;
}

/** What an archive may keep. `maxBytes` is a `footprint`. */
export interface Bounds {
  oldest: bigint;
  maxMessages: number;
  maxBytes: number;
}

/** About what a message takes on disk beyond its own bytes, mostly in indexes. */
export const rowOverhead = 400;
/** A write or a deletion stops at this many rows… */
export const stepRows = 1000;
/** …or at the row that passes this many bytes. They are alike, so that deleting keeps up. */
export const stepBytes = 4 * 1024 * 1024;

/** Whether a write or a deletion of this much has reached its limit. */
export function isFullStep({ messages, bytes }: Totals): boolean {
  return messages >= stepRows || bytes >= stepBytes;
}

/** About what these messages take on disk. */
export function footprint({ messages, bytes }: Totals): number {
  return bytes + rowOverhead * messages;
}

/** A database of messages. Its errors are safe to show. */
export interface Archive {
  /** Resolves when all rows are on disk. One that is already there is left as it is. */
  insert(rows: readonly Row[]): Promise<void>;
  /** In the order of the selection's direction. */
  select(selection: Selection): Promise<Found[]>;
  timestampOf(hash: Uint8Array): Promise<bigint | undefined>;
  /** Deletes one step of the oldest rows that are out of bounds, and says how much that was. */
  prune(bounds: Bounds): Promise<Totals>;
  totals(): Promise<Totals>;
  close(): Promise<void>;
}
