// Empty databases of either kind, each gone when its test ends.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { toHex } from 'hagane/bytes';
import Database from 'libsql';
import pg from 'pg';
import { describe, onTestFinished } from 'vitest';
import { openArchive } from '../../dist/node/store/open.js';
import { databaseUrl } from '../../dist/node/store/options.js';
import { root, temporaryFolder } from '../support/process.js';

export const server = process.env.TEST_POSTGRES_URL;
export const folder = temporaryFolder();

/** Runs SQL behind the store's back. */
export async function runSql(url, sql) {
  if (url.startsWith('sqlite://')) {
    const database = new Database(url.slice('sqlite://'.length));
    database.exec(sql);
    database.close();
    return undefined;
  }
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

export const newSqlite = () => `sqlite://${join(folder, `${randomUUID()} é?#%.sqlite3`)}`;

export async function newPostgres() {
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await runSql(server, `CREATE DATABASE ${name}`);
  onTestFinished(() => runSql(server, `DROP DATABASE ${name} WITH (FORCE)`));
  return Object.assign(new URL(server), { pathname: name }).href;
}

export const describePostgres = describe.skipIf(!server);

/** Declares the same tests for each driver. `declare` gets a function that gives a new URL. */
export function forEachDriver(declare) {
  describe('SQLite', () => declare(newSqlite));
  describePostgres('PostgreSQL', () => declare(newPostgres));
}

export async function openAt(url) {
  const archive = await openArchive(databaseUrl.parse('url', url));
  onTestFinished(() => archive.close());
  return archive;
}

export const hashesOf = (items) => items.map(({ hash }) => toHex(hash));

/** The entries of every page, in the store's order. `ask` answers one query. */
export async function readAll(ask, query) {
  const pages = [];
  let { cursor } = query;
  do {
    const page = await ask({ limit: 100, ...query, cursor });
    if (pages.push(page.entries) > 5000) throw new Error('the pages never end');
    ({ cursor } = page);
  } while (cursor);
  return (query.forward === false ? pages.reverse() : pages).flat();
}

/** A Node process that is killed when the test ends, and the lines that it prints. */
export function startProcess(args) {
  const child = spawn(process.execPath, args, { cwd: root });
  onTestFinished(() => child.kill('SIGKILL'));
  const printed = { child, lines: [], log: '' };
  createInterface(child.stdout).on('line', (line) => printed.lines.push(line));
  child.stderr.on('data', (text) => (printed.log += text));
  return printed;
}
