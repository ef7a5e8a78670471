// A node's store: it keeps the pipeline's messages, answers queries, and deletes what is too old.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Envelope } from '../../waku/envelope.js';
import { currentTimestamp } from '../../waku/message.js';
import type { Counters } from '../counters.js';
import { asError, stoppedError } from '../errors.js';
import { reasonOf, type Logger } from '../log.js';
import type { Consumer } from '../pipeline.js';
import { Refusal, Status } from '../requests/status.js';
import { footprint, isFullStep, type Archive, type Bounds } from './archive.js';
import { Gate } from './gate.js';
import { openArchive } from './open.js';
import type { DatabaseAddress, Retention } from './options.js';
import { checkLimits, readPage } from './paging.js';
import { storableMs, type StorePage, type StoreQuery } from './query.js';
import { rowOf } from './row.js';
import { Writer } from './writer.js';

const second = 1_000_000_000n;
const maxClockDistance = BigInt(storableMs) * 1_000_000n;
const upkeepMs = 1000;
/** How long a query waits for messages that came before it. */
const maxCatchUpMs = 1000;
const defaultMemorySize = 128 * 1024 * 1024;
const overflow = 'messages come faster than the database takes them';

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

/** What a store is made of. */
export interface StoreParts {
  address: DatabaseAddress;
  retention: Retention;
  counters: Counters;
  log: Logger;
}

function reasonToDecline({ message, receivedAt }: Envelope): string | undefined {
  if (message.ephemeral) return 'ephemeral';
  if (!message.timestamp) return 'no_timestamp';
  if (message.timestamp < receivedAt - maxClockDistance) return 'too_old';
  return message.timestamp > receivedAt + maxClockDistance ? 'too_new' : undefined;
}

function boundsOf({ time, capacity, size }: Retention): Bounds {
  const oldest = time === undefined ? 0n : currentTimestamp() - BigInt(time) * second;
  const none = Number.MAX_SAFE_INTEGER;
  return {
    oldest: oldest > 0n ? oldest : 0n,
    maxMessages: capacity ?? none,
    maxBytes: size ?? none,
  };
}

/** Store v3, without the network. */
export class Store implements Consumer {
  readonly #archive: Archive;
  readonly #parts: StoreParts;
  readonly #writer = new Writer((rows) => this.#timed('write', () => this.#archive.insert(rows)));
  readonly #gate = new Gate();
  readonly #latencyListeners = new Set<(operation: StoreOperation, seconds: number) => void>();
  readonly #stopping = new AbortController();
  #upkeep?: Promise<void>;
  #upkeepFailure?: Error;
  #loggedFault?: string;
  /** `commit` follows `deliver` at once, and need not queue the same message again. */
  #lastQueued?: Envelope;
  /** As of the check that runs every second. */
  size: StoreSize = { messages: 0, bytes: 0 };

  private constructor(archive: Archive, parts: StoreParts) {
    this.#archive = archive;
    this.#parts = parts;
  }

  static async open(parts: StoreParts): Promise<Store> {
    const { address, retention } = parts;
    const size = retention.size ?? (address.driver === 'memory' ? defaultMemorySize : undefined);
    const archive = await openArchive(address);
    const store = new Store(archive, { ...parts, retention: { ...retention, size } });
    await store.#measure().catch(() => undefined);
    return store;
  }

  /** Starts to delete what retention does not keep. A node that fails to start deletes nothing. */
  start(): void {
    this.#upkeep ??= this.#keepUp();
  }

  /** As of the last write, or the check that runs every second. */
  get health(): StoreHealth {
    const failure = this.#writer.failure ?? this.#upkeepFailure;
    if (failure) return { isHealthy: false, reason: reasonOf(failure) };
    return this.#writer.isOverflowing
      ? { isHealthy: false, reason: overflow }
      : { isHealthy: true };
  }

  /** Tells `listener` how long each operation took. Returns a function to end that. */
  onLatency(listener: (operation: StoreOperation, seconds: number) => void): () => void {
    this.#latencyListeners.add(listener);
    return () => void this.#latencyListeners.delete(listener);
  }

  deliver(envelope: Envelope): void {
    const reason = reasonToDecline(envelope) ?? this.#queue(envelope);
    if (reason) this.#parts.counters.add('unstored', reason);
  }

  /** Writes a duplicate again: the first may have been declined, or be from before a failure. */
  async commit(envelope: Envelope): Promise<void> {
    if (reasonToDecline(envelope)) return;
    const obstacle = envelope === this.#lastQueued ? undefined : this.#queue(envelope);
    if (obstacle) throw obstacle === 'stopped' ? stoppedError() : new Error(overflow);
    // Memory is no safer after a write, so a publisher waits for it only as back-pressure.
    if (this.#parts.address.driver !== 'memory' || this.#writer.isBehind) {
      await this.#writer.written();
    }
  }

  /**
   * Throws a `Refusal`: 400 for a bad query or an unknown cursor, 503 if the database fails. `asker` is
   * whatever stands for the one who asks, so that nobody waits behind another's burst.
   */
  async query(query: StoreQuery, asker?: unknown): Promise<StorePage> {
    checkLimits(query);
    await this.#catchUp();
    return this.#gate.pass(asker, async () => {
      if (this.#stopping.signal.aborted)
        throw new Refusal(Status.unavailable, 'the node is stopping');
      try {
        return await this.#timed('query', () => readPage(this.#archive, query));
      } catch (error) {
        if (error instanceof Refusal) throw error;
        if (this.health.isHealthy) {
          this.#parts.log.warn({ reason: reasonOf(error) }, 'a store query failed');
        }
        throw new Refusal(Status.unavailable, 'the store cannot read its database');
      }
    });
  }

  /** Writes what is queued, if the database takes it, and closes that. */
  async close(): Promise<void> {
    this.#stopping.abort();
    const [lost] = await Promise.all([this.#writer.close(), this.#upkeep]);
    if (lost > 0) {
      this.#parts.counters.add('unstored', 'stopped', lost);
      this.#parts.log.error({ messages: lost }, 'stopping with messages that could not be stored');
    }
    await this.#archive.close();
  }

  /** Gives the reason if it cannot. */
  #queue(envelope: Envelope): string | undefined {
    if (this.#stopping.signal.aborted) return 'stopped';
    if (!this.#writer.add(rowOf(envelope))) return 'queue_full';
    this.#lastQueued = envelope;
    return undefined;
  }

  /** Without this, a client that subscribes and then asks could miss a message both ways. */
  async #catchUp(): Promise<void> {
    if (this.#writer.failure) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise((resolve) => {
      timer = setTimeout(resolve, maxCatchUpMs);
      this.#writer.written().then(resolve, resolve);
    });
    clearTimeout(timer);
  }

  async #timed<Result>(operation: StoreOperation, task: () => Promise<Result>): Promise<Result> {
    const startedAt = performance.now();
    const result = await task();
    const seconds = (performance.now() - startedAt) / 1000;
    for (const listener of this.#latencyListeners) listener(operation, seconds);
    return result;
  }

  async #measure(): Promise<void> {
    const totals = await this.#archive.totals();
    this.size = { messages: totals.messages, bytes: footprint(totals) };
  }

  async #keepUp(): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      let hasMore = false;
      try {
        const bounds = boundsOf(this.#parts.retention);
        hasMore = isFullStep(await this.#timed('prune', () => this.#archive.prune(bounds)));
        await this.#measure();
        this.#upkeepFailure = undefined;
      } catch (error) {
        this.#upkeepFailure = asError(error);
      }
      this.#logHealth();
      // Under steady traffic there is always a little to delete, and each step costs a sync.
      if (!hasMore) await sleep(upkeepMs, undefined, { signal }).catch(() => undefined);
    }
  }

  #logHealth(): void {
    const { health } = this;
    const reason = health.isHealthy ? undefined : health.reason;
    if (reason === this.#loggedFault) return;
    this.#loggedFault = reason;
    if (reason === undefined) this.#parts.log.warn('the store works again');
    else this.#parts.log.error({ reason }, 'the store is failing');
  }
}
