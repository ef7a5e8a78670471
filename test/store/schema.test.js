import {
  appendFileSync,
  copyFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { migrate } from '../../dist/node/store/migrate.js';
import { readPage } from '../../dist/node/store/paging.js';
import * as postgres from '../../dist/node/store/postgres/migrator.js';
import { migrations as postgresMigrations } from '../../dist/node/store/postgres/schema.js';
import { rowOf } from '../../dist/node/store/row.js';
import * as sqlite from '../../dist/node/store/sqlite/connect.js';
import { migrations as sqliteMigrations } from '../../dist/node/store/sqlite/schema.js';
import { envelope } from '../node/support.js';
import { root } from '../support/process.js';
import { sample } from './sample.js';
import {
  describePostgres,
  forEachDriver,
  hashesOf,
  newPostgres,
  newSqlite,
  openAt,
  readAll,
  runSql,
} from './support.js';

const fixtures = join(root, 'test/store/fixtures');
const pathOf = (url) => url.slice('sqlite://'.length);
const versions = (migrations) => migrations.map((_, i) => i + 1);
const refusal = (code, words) => ({
  code: `ERR_HAGANE_STORE_${code}`,
  message: expect.stringContaining(words),
});

function sqliteOfVersion(version) {
  const url = newSqlite();
  copyFileSync(join(fixtures, `version-${version}.sqlite3`), pathOf(url));
  return url;
}

async function postgresOfVersion(version) {
  const url = await newPostgres();
  await runSql(url, readFileSync(join(fixtures, `version-${version}.sql`), 'utf8'));
  return url;
}

async function expectSample(url) {
  const archive = await openAt(url);
  const find = (query) => readAll((page) => readPage(archive, page), { limit: 5, ...query });
  const contents = (list) =>
    list.map((each) => [each.pubsubTopic, Buffer.from(each.bytes).toString('hex')]).sort();
  expect(contents((await find({})).map((entry) => entry.envelope))).toEqual(contents(sample));
  for (const { pubsubTopic, message, hash } of sample) {
    const { contentTopic, timestamp } = message;
    const query = {
      pubsubTopic,
      contentTopics: [contentTopic],
      timeStart: timestamp,
      timeEnd: timestamp + 1n,
    };
    expect(hashesOf(await find(query))).toEqual([hash.toHex()]);
  }
  await archive.insert([envelope('new'), sample[0]].map(rowOf));
  expect((await archive.totals()).messages).toBe(sample.length + 1);
}

/** A later release's migrations run all together or not at all, and this one then refuses the result. */
async function expectMigration(url, migrator, migrations) {
  const next = [...migrations, 'CREATE TABLE later (n integer)'];
  await expect(migrate(migrator, [...next, 'NOT SQL'])).rejects.toThrow('syntax error');
  expect(await migrator.readVersion()).toBe(migrations.length);
  await migrate(migrator, next);
  await migrate(migrator, next);
  await expect(openAt(url)).rejects.toMatchObject(refusal('TOO_NEW', `version ${next.length}`));
  expect(await migrator.readVersion()).toBe(next.length);
}

forEachDriver((newUrl) => {
  test('several nodes start at once on an empty database', async () => {
    const url = await newUrl();
    const archives = await Promise.all([1, 2, 3].map(() => openAt(url)));
    await Promise.all(archives.map((archive) => archive.insert(sample.map(rowOf))));
    await expectSample(url);
  });
});

describe('SQLite', () => {
  test.each(versions(sqliteMigrations))('a database of version %i opens', (version) =>
    expectSample(sqliteOfVersion(version)),
  );

  test('migrations', async () => {
    const url = sqliteOfVersion(1);
    await expectMigration(url, sqlite.migratorOf(new Database(pathOf(url))), sqliteMigrations);
  });

  test('a new file is private, and is the only one after closing', async () => {
    const url = newSqlite();
    await (await openAt(url)).close();
    expect(statSync(pathOf(url)).mode & 0o777).toBe(0o600);
    expect(existsSync(`${pathOf(url)}-wal`)).toBe(false);
  });

  test('a file that a crash left half merged with its log opens through a symbolic link', async () => {
    const [live, crashed, link] = [newSqlite(), newSqlite(), newSqlite()];
    await (await openAt(live)).insert(sample.map(rowOf));
    for (const end of ['', '-wal']) copyFileSync(pathOf(live) + end, pathOf(crashed) + end);
    appendFileSync(pathOf(crashed), new Uint8Array(100));
    symlinkSync(pathOf(crashed), pathOf(link));
    await expectSample(link);
  });

  const edit = (change) => (url) => writeFileSync(pathOf(url), change(readFileSync(pathOf(url))));
  const sql = (text) => (url) => runSql(url, text);
  test.each([
    ['newer', sql('PRAGMA user_version = 99'), refusal('TOO_NEW', 'version 99')],
    ["another program's", sql('PRAGMA application_id = 0'), refusal('DAMAGED', 'another program')],
    ['without an index', sql('DROP INDEX by_time'), refusal('DAMAGED', 'lacks by_time')],
    ['text', edit(() => 'text\n'.repeat(1024)), refusal('DAMAGED', 'not a database')],
    ['one byte', edit(() => 'x'), refusal('DAMAGED', 'within a page')],
    ['cut short', edit((bytes) => bytes.subarray(0, -4096)), refusal('DAMAGED', 'malformed')],
    ['overwritten', edit((bytes) => bytes.fill(0xa5, 8192, 12_288)), refusal('DAMAGED', 'damaged')],
  ])('a file that is %s is refused and left as it is', async (_, spoil, expected) => {
    const url = sqliteOfVersion(1);
    await spoil(url);
    const files = () => [
      readFileSync(pathOf(url), 'hex'),
      readdirSync(join(pathOf(url), '..')).length,
    ];
    const before = files();
    await expect(openAt(url)).rejects.toMatchObject(expected);
    expect(files()).toEqual(before);
  });
});

describePostgres('PostgreSQL', () => {
  test.each(versions(postgresMigrations))('a database of version %i opens', async (version) =>
    expectSample(await postgresOfVersion(version)),
  );

  test('migrations', async () => {
    const url = await postgresOfVersion(1);
    const client = new pg.Client(url);
    await client.connect();
    onTestFinished(() => client.end());
    await expectMigration(url, postgres.migratorOf(client), postgresMigrations);
  });

  test.each([
    ['DROP INDEX hagane_by_time', 'lacks hagane_by_time'],
    ['DROP TABLE hagane_schema', 'lacks hagane_schema'],
    ['DELETE FROM hagane_schema', 'no schema version'],
    ['DELETE FROM hagane_totals', 'totals'],
    ['ALTER TABLE hagane_messages DROP message', 'lacks hagane_messages.message'],
  ])('after %s a database is refused and left as it is', async (sql, words) => {
    const url = await postgresOfVersion(1);
    await runSql(url, sql);
    const state = () =>
      runSql(url, "SELECT relname FROM pg_class WHERE relname LIKE 'hagane%' ORDER BY 1");
    const before = await state();
    await expect(openAt(url)).rejects.toMatchObject(refusal('DAMAGED', words));
    expect(await state()).toEqual(before);
  });
});
