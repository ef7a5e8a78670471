// The embedded driver. SQLite runs on a thread of its own, so a commit never holds the event loop.
import { Worker } from 'node:worker_threads';
import type { Archive, Bounds, Found, Row, Selection, Totals } from '../archive.js';
import type { Operations } from './operations.js';
import { pack } from './packing.js';
import type { Call, Reply } from './worker.js';

/** Messages in an SQLite database. */
export class SqliteArchive implements Archive {
  readonly #worker: Worker;
  /** Replies come in the order of the calls. */
  readonly #waiting: Omit<PromiseWithResolvers<unknown>, 'promise'>[] = [];
  readonly #exited: Promise<void>;
  #ending?: Error;

  private constructor(path?: string) {
    // The program's own flags, such as --input-type, can stop a worker from starting.
    const options = { workerData: path, execArgv: [] };
    this.#worker = new Worker(new URL('worker.js', import.meta.url), options);
    this.#worker.on('message', (reply: Reply) => {
      const waiter = this.#waiting.shift();
      if ('result' in reply) waiter?.resolve(reply.result);
      else waiter?.reject(Object.assign(new Error(reply.failure.message), reply.failure));
    });
    this.#worker.on('error', (error) => (this.#ending = error));
    this.#exited = new Promise((resolve) => {
      this.#worker.on('exit', () => {
        this.#ending ??= new Error('the database is closed');
        for (const waiter of this.#waiting.splice(0)) waiter.reject(this.#ending);
        resolve();
      });
    });
  }

  /** Opens the file at an absolute path, or else a database in memory. */
  static async open(path?: string): Promise<SqliteArchive> {
    const archive = new SqliteArchive(path);
    try {
      await archive.#nextReply();
    } catch (error) {
      await archive.#exited;
      throw error;
    }
    return archive;
  }

  insert(rows: readonly Row[]): Promise<void> {
    const packed = pack(rows);
    return this.#call('insert', packed, [packed]);
  }

  select(selection: Selection): Promise<Found[]> {
    return this.#call('select', selection);
  }

  timestampOf(hash: Uint8Array): Promise<bigint | undefined> {
    return this.#call('timestampOf', hash);
  }

  prune(bounds: Bounds): Promise<Totals> {
    return this.#call('prune', bounds);
  }

  totals(): Promise<Totals> {
    return this.#call('totals', undefined);
  }

  async close(): Promise<void> {
    // What was committed is safe in the log, even if that cannot be merged now.
    await this.#call('close', undefined).catch(() => undefined);
    await this.#exited;
  }

  #nextReply(): Promise<unknown> {
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  #call<Method extends keyof Operations>(
    method: Method,
    argument: Parameters<Operations[Method]>[0],
    transfer: ArrayBuffer[] = [],
  ): Promise<ReturnType<Operations[Method]>> {
    if (this.#ending) return Promise.reject(this.#ending);
    this.#worker.postMessage([method, argument] satisfies Call, transfer);
    return this.#nextReply() as Promise<ReturnType<Operations[Method]>>;
  }
}
