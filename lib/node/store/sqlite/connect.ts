// Opens an SQLite file: first to look, and to write only once it is known to be ours and whole.
import { closeSync, existsSync, mkdirSync, openSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import Database from 'libsql';
import { quote } from '../../../waku/quote.js';
import { codeOf } from '../../errors.js';
import { checkPresent, checkVersion, damaged, migrate, type Migrator } from '../migrate.js';
import { applicationId, indexes, migrations, schemaObjects } from './schema.js';

/** An open database. */
export type Connection = Database.Database;

/** Larger files would hold up every start, so only their ends are read. */
const maxFullyCheckedBytes = 128 * 1024 * 1024;
const lockWaitMs = 5000;
const waitForLocks = `PRAGMA busy_timeout = ${lockWaitMs}`;

/** FULL syncs each commit. Long checkpoints write a page that changes often only once. */
export const connectionSettings = `
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = FULL;
  PRAGMA fullfsync = ON;
  PRAGMA cache_size = -65536;
  PRAGMA wal_autocheckpoint = 16384;
  PRAGMA journal_size_limit = ${128 * 1024 * 1024}`;

function column(connection: Connection, sql: string): unknown[] {
  return (connection.prepare(sql).raw().all() as unknown[][]).map(([first]) => first);
}

function readVersion(connection: Connection): number {
  const [version] = column(connection, 'PRAGMA user_version') as number[];
  const isEmpty = version === 0 && column(connection, 'SELECT 1 FROM sqlite_schema').length === 0;
  if (isEmpty) return 0;
  const [owner] = column(connection, 'PRAGMA application_id');
  if (owner !== applicationId || version === 0) throw damaged('another program made it');
  return version;
}

function verify(connection: Connection): void {
  checkPresent(schemaObjects, column(connection, 'SELECT name FROM sqlite_schema'));
  if (column(connection, 'SELECT bytes FROM totals').length !== 1)
    throw damaged('it has no totals');
  for (const index of indexes) {
    const key = column(connection, `SELECT name FROM pragma_index_info('${index}')`)[0] as string;
    const scan = `SELECT length(message) FROM messages INDEXED BY ${index} ORDER BY ${key}`;
    for (const end of ['ASC', 'DESC']) column(connection, `${scan} ${end} LIMIT 1`);
  }
}

function inspect(path: string): void {
  const entry = statSync(path);
  if (!entry.isFile()) throw new Error('it is not a file');
  const hasLog = existsSync(`${path}-wal`);
  // Read-only alone would still leave a log and its index beside the file.
  const connection = new Database(
    `${pathToFileURL(path).href}?mode=ro&immutable=${Number(!hasLog)}`,
  );
  try {
    connection.exec(`${waitForLocks}; BEGIN`);
    const version = readVersion(connection);
    // SQLite would fill in a last page with zeros, and take a file of one byte for an empty one.
    const isCutShort = entry.size % 512 !== 0 && !hasLog;
    if (isCutShort) throw damaged('it ends within a page');
    checkVersion(version, migrations);
    if (version === migrations.length) verify(connection);
    if (entry.size > maxFullyCheckedBytes) return;
    const [finding] = column(connection, 'PRAGMA quick_check(1)') as string[];
    if (finding !== 'ok') throw damaged(quote(finding));
  } finally {
    if (connection.inTransaction) connection.exec('ROLLBACK');
    connection.close();
  }
}

/** Made here, because SQLite would let every user of the machine read it. */
function createIfMissing(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
}

/** Turning the log on does not wait for another node that is doing the same, so this does. */
async function configure(connection: Connection): Promise<void> {
  const deadline = performance.now() + lockWaitMs;
  for (;;) {
    try {
      connection.exec(`${waitForLocks}; ${connectionSettings}`);
      return;
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_BUSY') || performance.now() > deadline) throw error;
      await sleep(10);
    }
  }
}

/** How `migrate` speaks to SQLite. */
export function migratorOf(connection: Connection): Migrator {
  return {
    begin: 'BEGIN IMMEDIATE',
    run: (sql) => connection.exec(sql),
    readVersion: () => readVersion(connection),
    versionSql: (version) => `PRAGMA user_version = ${version}`,
    verify() {
      verify(connection);
    },
  };
}

/** A connection to a database of the present version: in a file, or else in memory. */
export async function connect(path?: string): Promise<Connection> {
  if (path !== undefined) {
    createIfMissing(path);
    // SQLite keeps its log beside the file itself, not beside a link to it.
    inspect(realpathSync(path));
  }
  const connection = new Database(path ?? ':memory:');
  await configure(connection);
  await migrate(migratorOf(connection), migrations);
  return connection;
}
