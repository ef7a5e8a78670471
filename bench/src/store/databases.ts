// Databases for the store's benchmark, and the messages that go into them.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { randomBytes } from '../../../dist/bytes/index.js';
import { databaseUrl, type DatabaseAddress } from '../../../dist/node/store/options.js';
import { Envelope } from '../../../dist/waku/envelope.js';

/** Named databases of one kind. They stay until they are dropped. */
export interface Driver {
  name: 'sqlite' | 'postgres';
  /** Creates the database if it is missing. */
  address(name: string): Promise<DatabaseAddress>;
  drop(name: string): Promise<void>;
}

// Not the system's temporary folder, which may be memory, where a sync costs nothing.
const folder = fileURLToPath(new URL('../../../.cache/bench-store', import.meta.url));

const sqlite: Driver = {
  name: 'sqlite',
  address(name) {
    mkdirSync(join(folder, name), { recursive: true });
    return Promise.resolve({ driver: 'sqlite', path: join(folder, name, 'store.sqlite3') });
  },
  drop(name) {
    rmSync(join(folder, name), { recursive: true, force: true });
    return Promise.resolve();
  },
};

/** Runs a statement on a connection of its own, and gives its number of rows. */
export async function runOnPostgres(url: string, sql: string): Promise<number> {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rowCount ?? 0;
}

function postgres(server: string): Driver {
  const run = (sql: string): Promise<number> => runOnPostgres(server, sql);
  return {
    name: 'postgres',
    async address(name) {
      const exists = await run(`SELECT FROM pg_database WHERE datname = 'bench_${name}'`);
      if (!exists) await run(`CREATE DATABASE bench_${name}`);
      const url = Object.assign(new URL(server), { pathname: `bench_${name}` });
      return databaseUrl.parse('TEST_POSTGRES_URL', url.href);
    },
    async drop(name) {
      await run(`DROP DATABASE IF EXISTS bench_${name} WITH (FORCE)`);
    },
  };
}

const url = process.env.TEST_POSTGRES_URL;
/** SQLite, and PostgreSQL if a server is named, as scripts/with-postgres.sh does. */
export const drivers = url ? [sqlite, postgres(url)] : [sqlite];

/** One of 8 shards. */
export const shard = (n: number): string => `/waku/2/rs/0/${n % 8}`;
/** Messages take the content topics in turn. */
export const topicCount = 200;
/** One of those. `topic(n)` is on `shard(n)`. */
export const topic = (n: number): string => `/app/1/room-${n % topicCount}/proto`;

/** The nth message, of 1 KiB, received at the moment that it names. */
export function envelopeOf(n: number, timestamp: bigint): Envelope {
  const message = { payload: randomBytes(1024), contentTopic: topic(n), timestamp };
  return new Envelope(shard(n), message, timestamp);
}
