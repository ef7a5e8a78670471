// The PostgreSQL driver. Any number of nodes can share one database.
import { Socket } from 'node:net';
import pg from 'pg';
import { asError, codeOf } from '../../errors.js';
import type { Archive, Bounds, Found, Row, Selection, Totals } from '../archive.js';
import { migrate } from '../migrate.js';
import { bigintArray, byteaArray } from './arrays.js';
import { migratorOf } from './migrator.js';
import { withPatience } from './patience.js';
import { migrations } from './schema.js';
import {
  insertSql,
  pruneSql,
  selectQuery,
  sessionSql,
  statementTimeoutMs,
  totalsSql,
} from './statements.js';

/** Those of the queries that run at once, one to write and one to prune. */
const maxConnections = 6;
const connectTimeoutMs = 5000;
const goodbyeMs = 1000;

const ignore = (): void => undefined;

/**
 * Only words and a code leave the driver: pg's errors can hold the URL, or the whole client. The words
 * never quote the password, and striking it out would show it whenever it is also a name in them.
 */
function safeError(thrown: unknown): Error {
  // A failure to reach any of a name's addresses has no message of its own.
  const error = asError(thrown instanceof AggregateError ? thrown.errors[0] : thrown);
  const message = error.message.includes('client password must be')
    ? 'the server asks for a password, and neither the URL nor PGPASSWORD has one'
    : error.message;
  return Object.assign(new Error(message), { code: codeOf(error) });
}

function byPosition(a: Row, b: Row): number {
  if (a.timestamp === b.timestamp) return Buffer.compare(a.hash, b.hash);
  return a.timestamp < b.timestamp ? -1 : 1;
}

/** Messages in a PostgreSQL database. */
export class PostgresArchive implements Archive {
  readonly #pool: pg.Pool;
  readonly #sockets = new Set<Socket>();
  readonly #configured = new WeakSet<pg.PoolClient>();
  /** A statement with a name is planned once for each connection. */
  readonly #names = new Map<string, string>();

  private constructor(config: pg.ClientConfig) {
    this.#pool = new pg.Pool({
      ...config,
      max: maxConnections,
      stream: () => this.#newSocket(),
      // For a server that has fallen silent.
      query_timeout: statementTimeoutMs + 1000,
    });
    // A broken connection fails its query, if it has one, and the pool replaces it.
    this.#pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
  }

  /** Connects, and migrates while other nodes that are starting wait. */
  static async open(url: string): Promise<PostgresArchive> {
    const config = {
      connectionString: url,
      fallback_application_name: 'hagane',
      connectionTimeoutMillis: connectTimeoutMs,
      keepAlive: true,
    };
    try {
      await withPatience(config, (client) => migrate(migratorOf(client), migrations));
      return new PostgresArchive(config);
    } catch (error) {
      throw safeError(error);
    }
  }

  async insert(unsorted: readonly Row[]): Promise<void> {
    const rows = unsorted.toSorted(byPosition);
    const parts = ['hash', 'pubsubTopic', 'contentKey', 'message'] as const;
    await this.#query(insertSql, [
      bigintArray(rows.map((row) => row.timestamp)),
      ...parts.map((part) => byteaArray(rows.map((row) => row[part]))),
    ]);
  }

  async select(selection: Selection): Promise<Found[]> {
    const { text, values } = selectQuery(selection);
    return this.#query<Found>(text, values);
  }

  async timestampOf(hash: Uint8Array): Promise<bigint | undefined> {
    // As text, since the program may have told pg to read a bigint as a number.
    const sql = 'SELECT timestamp::text FROM hagane_messages WHERE hash = $1';
    const row = (await this.#query<{ timestamp: string }>(sql, [hash])).at(0);
    return row && BigInt(row.timestamp);
  }

  async prune({ oldest, maxMessages, maxBytes }: Bounds): Promise<Totals> {
    const rows = await this.#query<{ size: number }>(pruneSql, [oldest, maxMessages, maxBytes]);
    return { messages: rows.length, bytes: rows.reduce((sum, { size }) => sum + size, 0) };
  }

  async totals(): Promise<Totals> {
    const [row] = await this.#query<Record<keyof Totals, string>>(totalsSql, []);
    return { messages: Number(row.messages), bytes: Number(row.bytes) };
  }

  /** Cuts the connections that a silent server leaves open, or they would hold the process. */
  async close(): Promise<void> {
    const closed = Array.from(
      this.#sockets,
      (socket) => new Promise((resolve) => socket.on('close', resolve)),
    );
    const deadline = setTimeout(() => {
      for (const socket of this.#sockets) socket.destroy();
    }, goodbyeMs);
    await Promise.all([this.#pool.end(), ...closed]);
    clearTimeout(deadline);
  }

  #newSocket(): Socket {
    const socket = new Socket().on('close', () => this.#sockets.delete(socket));
    this.#sockets.add(socket);
    return socket;
  }

  async #query<Result extends pg.QueryResultRow>(
    text: string,
    values: unknown[],
  ): Promise<Result[]> {
    const name = this.#names.get(text) ?? `hagane_${this.#names.size}`;
    this.#names.set(text, name);
    let client: pg.PoolClient | undefined;
    try {
      client = await this.#pool.connect();
      if (!this.#configured.has(client)) await client.query(sessionSql);
      this.#configured.add(client);
      const { rows } = await client.query<Result>({ name, text, values });
      client.release();
      return rows;
    } catch (error) {
      client?.release(true);
      throw safeError(error);
    }
  }
}
