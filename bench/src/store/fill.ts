// Large databases, made quickly: in SQL, by repeating one message of each topic under new hashes.
import Database from 'libsql';
import type { Archive } from '../../../dist/node/store/archive.js';
import { openArchive } from '../../../dist/node/store/open.js';
import type { DatabaseAddress } from '../../../dist/node/store/options.js';
import { rowOf } from '../../../dist/node/store/row.js';
import { envelopeOf, runOnPostgres, topicCount, type Driver } from './databases.js';

const epoch = 1_700_000_000_000_000_000n;
const batch = 50_000;

/** Of the nth message. Four share each timestamp. */
export const timeOf = (n: number): bigint => epoch + BigInt(n >> 2);

function repeatSql(table: string, hash: string, from: number, to: number): string {
  const rounds = `SELECT ${from} UNION ALL SELECT n + ${topicCount} FROM rounds WHERE n + ${topicCount} < ${to}`;
  return `
    WITH RECURSIVE rounds (n) AS (${rounds}),
      seeds AS MATERIALIZED (SELECT * FROM ${table} ORDER BY timestamp, hash LIMIT ${topicCount})
    INSERT INTO ${table} (hash, timestamp, pubsub_topic, content_key, message)
    SELECT ${hash}, timestamp + n / 4, pubsub_topic, content_key, message FROM rounds CROSS JOIN seeds`;
}

async function repeat(address: DatabaseAddress, from: number, to: number): Promise<void> {
  if (address.driver === 'postgres') {
    await runOnPostgres(
      address.url(),
      repeatSql('hagane_messages', 'sha256(hash || int4send(n))', from, to),
    );
  } else if (address.driver === 'sqlite') {
    const sql = repeatSql('messages', 'randomblob(32)', from, to);
    const database = new Database(address.path);
    database.exec(`PRAGMA synchronous = OFF; PRAGMA cache_size = -400000; ${sql}`);
    database.close();
  }
}

/** A database of `size` messages of 1 KiB. It is kept for the next run. */
export async function openFilled(driver: Driver, size: number): Promise<Archive> {
  const address = await driver.address(`pages_${size}`);
  const archive = await openArchive(address);
  const count = async (): Promise<number> => (await archive.totals()).messages;
  if ((await count()) === 0) {
    await archive.insert(
      Array.from({ length: topicCount }, (_, n) => rowOf(envelopeOf(n, timeOf(n)))),
    );
  }
  for (let from = await count(); from < size; from += batch) {
    await repeat(address, from, Math.min(size, from + batch));
  }
  if ((await count()) !== size) throw new Error(`there are ${await count()} messages, not ${size}`);
  return archive;
}
