// Adds a database of each driver's present schema to fixtures/, for every later release to open.
// Run it once for a new version: scripts/with-postgres.sh node test/store/make-fixtures.js
import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PostgresArchive } from '../../dist/node/store/postgres/archive.js';
import * as postgres from '../../dist/node/store/postgres/schema.js';
import { rowOf } from '../../dist/node/store/row.js';
import { SqliteArchive } from '../../dist/node/store/sqlite/archive.js';
import * as sqlite from '../../dist/node/store/sqlite/schema.js';
import { sample } from './sample.js';

const pathOf = ({ migrations }, extension) =>
  fileURLToPath(new URL(`fixtures/version-${migrations.length}.${extension}`, import.meta.url));

async function fill(archive) {
  await archive.insert(sample.map(rowOf));
  await archive.close();
}

const file = pathOf(sqlite, 'sqlite3');
if (!existsSync(file)) await fill(await SqliteArchive.open(file));

const dump = pathOf(postgres, 'sql');
if (!existsSync(dump)) {
  const url = process.env.TEST_POSTGRES_URL;
  if (!url) throw new Error('TEST_POSTGRES_URL must name an empty database');
  await fill(await PostgresArchive.open(url));
  const sql = execFileSync('pg_dump', ['--inserts', '--no-owner', url], { encoding: 'utf8' });
  // Without comments, and without the commands that only psql knows.
  writeFileSync(dump, sql.replace(/^(--.*|\\.*|)\n/gm, ''));
}
