// Commits messages in groups: whatever comes during one write goes into the next.
import '../host/polyfills.js';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { asError } from '../errors.js';
import { isFullStep, type Row } from './archive.js';

/** Messages wait here while the database is away or behind. */
const maxQueuedBytes = 256 * 1024 * 1024;
/** What a queued row costs beyond its message, so that tiny ones are limited too. */
const overhead = 768;
const retryMs = 250;

interface Group {
  rows: Row[];
  bytes: number;
  /** Made when somebody waits, so that a failure is never an unhandled rejection. */
  outcome?: PromiseWithResolvers<void>;
}

/** The queue in front of an archive. A group that fails stays, and is tried again. */
export class Writer {
  readonly #write: (rows: Row[]) => Promise<void>;
  readonly #groups: Group[] = [];
  /** The last group, until it is full or being written. */
  #open?: Group;
  #queuedBytes = 0;
  #running?: Promise<void>;
  #isClosing = false;
  /** Why the last write failed, if it did. */
  failure?: Error;
  /** From when a row finds no room until half of the queue is free. */
  isOverflowing = false;

  constructor(write: (rows: Row[]) => Promise<void>) {
    this.#write = write;
  }

  /** Whether more than a group being written and one being filled are waiting. */
  get isBehind(): boolean {
    return this.#groups.length > 2;
  }

  /** Queues a row, and says whether there was room. */
  add(row: Row): boolean {
    if (this.#queuedBytes >= maxQueuedBytes) {
      this.isOverflowing = true;
      return false;
    }
    if (!this.#open) this.#groups.push((this.#open = { rows: [], bytes: 0 }));
    const group = this.#open;
    group.rows.push(row);
    group.bytes += row.message.length;
    this.#queuedBytes += row.message.length + overhead;
    if (isFullStep({ messages: group.rows.length, bytes: group.bytes })) this.#open = undefined;
    this.#running ??= this.#run();
    return true;
  }

  /** Resolves when all that is queued now is on disk, and rejects at the next failure. */
  written(): Promise<void> {
    const last = this.#groups.at(-1);
    if (!last) return Promise.resolve();
    return (last.outcome ??= Promise.withResolvers()).promise;
  }

  /** Writes what is queued, up to the first failure. Resolves to the number of rows left. */
  async close(): Promise<number> {
    this.#isClosing = true;
    await this.#running;
    return this.#groups.reduce((count, group) => count + group.rows.length, 0);
  }

  async #run(): Promise<void> {
    while (this.#groups.length > 0) {
      // Publishers that the last group has released get to join this one.
      if (this.#groups[0] === this.#open) await nextTurn();
      if (await this.#writeFirst()) continue;
      if (this.#isClosing) break;
      await sleep(retryMs);
    }
    this.#running = undefined;
  }

  async #writeFirst(): Promise<boolean> {
    const [group] = this.#groups;
    if (group === this.#open) this.#open = undefined;
    try {
      await this.#write(group.rows);
    } catch (error) {
      this.failure = asError(error);
      for (const each of this.#groups) {
        each.outcome?.reject(error);
        each.outcome = undefined;
      }
      return false;
    }
    this.failure = undefined;
    this.#groups.shift();
    this.#queuedBytes -= group.bytes + overhead * group.rows.length;
    this.isOverflowing &&= this.#queuedBytes > maxQueuedBytes / 2;
    group.outcome?.resolve();
    return true;
  }
}
