// A node's own store, as the rest of the node and its APIs see it.
import type { StorePage, StoreQuery } from './query.js';

/** Whether messages are being stored. The reason is safe to show and to log. */
export type StoreHealth = { isHealthy: true } | { isHealthy: false; reason: string };

/** What a store holds. */
export interface StoreSize {
  messages: number;
  /** About what they take in the database, as a `size` retention policy counts it. */
  bytes: number;
}

/** What a store times: the commit of one group, one page, and one step of retention. */
export type StoreOperation = 'write' | 'query' | 'prune';

/** `node.parts.store`. */
export interface LocalStore {
  /** Throws a `Refusal`: 400 for a bad query or an unknown cursor, 503 if the database fails. */
  query(query: StoreQuery): Promise<StorePage>;
  /** As of the last write, or the check that runs every second. */
  readonly health: StoreHealth;
  /** As of that check. */
  readonly size: StoreSize;
  /** Tells `listener` how long each operation took. Returns a function to end that. */
  onLatency(listener: (operation: StoreOperation, seconds: number) => void): () => void;
}
