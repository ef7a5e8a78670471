// Batched inserts with nothing of the store around them, synced as the store's are.
import Database from 'libsql';
import pg from 'pg';
import { stepRows, type Row } from '../../../dist/node/store/archive.js';
import { openArchive } from '../../../dist/node/store/open.js';
import type { DatabaseAddress } from '../../../dist/node/store/options.js';
import { connectionSettings } from '../../../dist/node/store/sqlite/connect.js';
import { insertSql } from '../../../dist/node/store/sqlite/statements.js';

/** The store's table, without its triggers. */
export interface BareTable {
  /** One transaction of `stepRows` rows. */
  insert(rows: Row[]): unknown;
  count(): number | Promise<number>;
  close(): unknown;
}

const columns = '(hash, timestamp, pubsub_topic, content_key, message)';
const valuesOf = (row: Row): unknown[] => [
  row.hash,
  row.timestamp,
  row.pubsubTopic,
  row.contentKey,
  row.message,
];

function bareSqlite(path: string, unwanted: string[]): BareTable {
  const database = new Database(path);
  database.exec(`${connectionSettings}; DROP TRIGGER count_insert`);
  for (const index of unwanted) database.exec(`DROP INDEX ${index}`);
  const insert = database.prepare(insertSql(50));
  return {
    insert: database.transaction((rows: Row[]) => {
      for (let at = 0; at < rows.length; at += 50)
        insert.run(rows.slice(at, at + 50).flatMap(valuesOf));
    }),
    count: () => (database.prepare('SELECT count(*) FROM messages').raw().get() as number[])[0],
    close: () => database.close(),
  };
}

async function barePostgres(url: string, unwanted: string[]): Promise<BareTable> {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(
    'SET synchronous_commit = on; DROP TRIGGER hagane_count_insert ON hagane_messages',
  );
  for (const index of unwanted) await client.query(`DROP INDEX hagane_${index}`);
  const tuple = (_: unknown, row: number): string =>
    `(${[1, 2, 3, 4, 5].map((i) => `$${5 * row + i}`).join()})`;
  const text = `INSERT INTO hagane_messages ${columns} VALUES ${Array.from({ length: stepRows }, tuple).join()}`;
  return {
    insert: (rows) => client.query({ name: 'insert', text, values: rows.flatMap(valuesOf) }),
    count: async () => Number((await client.query('SELECT FROM hagane_messages')).rowCount),
    close: () => client.end(),
  };
}

/** With the store's indexes, or with only the unique one on the hash. */
export async function openBare(address: DatabaseAddress, isIndexed: boolean): Promise<BareTable> {
  await (await openArchive(address)).close();
  const unwanted = isIndexed ? [] : ['by_time', 'by_pubsub', 'by_content'];
  if (address.driver === 'postgres') return barePostgres(address.url(), unwanted);
  return bareSqlite(address.driver === 'sqlite' ? address.path : ':memory:', unwanted);
}
