// What the database's thread does. Every call blocks that thread.
import type Database from 'libsql';
import { footprint, type Bounds, type Found, type Selection, type Totals } from '../archive.js';
import type { Connection } from './connect.js';
import { unpack } from './packing.js';
import { insertSql, pruneSql, selectParameters, selectSql } from './statements.js';

/** A call into libsql costs about half as much as a row, so each takes many. */
const rowsPerInsert = 50;

/** `Archive`, synchronously. */
export class Operations {
  readonly #connection: Connection;
  readonly #statements = new Map<string, Database.Statement>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  insert(packed: ArrayBuffer): void {
    const rows = [...unpack(packed)];
    this.#write(() => {
      for (let at = 0; at < rows.length; at += rowsPerInsert) {
        const some = rows.slice(at, at + rowsPerInsert);
        this.#prepared(insertSql(some.length)).run(some.flat());
      }
    });
  }

  select(selection: Selection): Found[] {
    const rows = this.#read(selectSql(selection), selectParameters(selection));
    return (rows as [Uint8Array, Uint8Array, Uint8Array | null][]).map(
      ([hash, pubsubTopic, message]) => ({ hash, pubsubTopic, message }),
    );
  }

  timestampOf(hash: Uint8Array): bigint | undefined {
    const rows = this.#read('SELECT timestamp FROM messages WHERE hash = ?', [hash]);
    return (rows as [bigint][]).at(0)?.[0];
  }

  prune({ oldest, maxMessages, maxBytes }: Bounds): Totals {
    // Most calls have nothing to delete, and need not take the lock.
    const [[first]] = this.#read('SELECT min(timestamp) FROM messages', []) as [bigint | null][];
    const totals = this.totals();
    const fits = totals.messages <= maxMessages && footprint(totals) <= maxBytes;
    if (first === null || (first >= oldest && fits)) return { messages: 0, bytes: 0 };
    return this.#write(() => {
      const { bytes } = this.totals();
      const { changes } = this.#prepared(pruneSql).run([oldest, maxMessages, maxBytes]);
      return { messages: changes, bytes: bytes - this.totals().bytes };
    });
  }

  totals(): Totals {
    const [[messages, bytes]] = this.#read('SELECT messages, bytes FROM totals', []) as bigint[][];
    return { messages: Number(messages), bytes: Number(bytes) };
  }

  /** Leaves everything in the one file. libsql lets go of it only when the thread ends. */
  close(): void {
    this.#connection.exec('PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)');
    this.#connection.close();
  }

  #prepared(sql: string): Database.Statement {
    const statement = this.#statements.get(sql) ?? this.#connection.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  #read(sql: string, parameters: object): unknown[] {
    return this.#prepared(sql).raw().safeIntegers().all(parameters);
  }

  #write<Result>(task: () => Result): Result {
    this.#connection.exec('BEGIN IMMEDIATE');
    try {
      const result = task();
      this.#connection.exec('COMMIT');
      return result;
    } catch (error) {
      // SQLite rolls back by itself after some failures, such as a full disk.
      if (this.#connection.inTransaction) this.#connection.exec('ROLLBACK');
      throw error;
    }
  }
}
