// Brings a database's schema up to this release's, or refuses the database.
import { withCode } from '../../errors.js';

/** A connection, as far as migrating needs one. */
export interface Migrator {
  /** Begins a transaction that shuts out every other migrator. */
  begin: string;
  run(sql: string): unknown;
  /** 0 for an empty database. */
  readVersion(): number | Promise<number>;
  /** The SQL that records a version. */
  versionSql(version: number): string;
  /** Throws unless the schema is whole. */
  verify(): unknown;
}

/** For a database that cannot be used as it is. */
export function damaged(detail: string): Error {
  const message = `it is damaged or not a hagane store (${detail}). Restore a backup, or name another database`;
  return withCode('ERR_HAGANE_STORE_DAMAGED', new Error(message));
}

/** Throws unless this release can read a schema of this version. */
export function checkVersion(version: number, migrations: readonly string[]): void {
  if (!Number.isInteger(version) || version < 0) throw damaged('it has no schema version');
  if (version <= migrations.length) return;
  const message = `its schema is version ${version}, newer than this release's ${migrations.length}. Upgrade hagane`;
  throw withCode('ERR_HAGANE_STORE_TOO_NEW', new Error(message));
}

/** Throws unless `present` has each of the `expected` tables, indexes and triggers. */
export function checkPresent(expected: readonly string[], present: readonly unknown[]): void {
  const missing = expected.filter((name) => !present.includes(name));
  if (missing.length > 0) throw damaged(`it lacks ${missing.join(', ')}`);
}

/** Runs every migration that is due, or none. `migrations[n]` leads from version n to n + 1. */
export async function migrate(database: Migrator, migrations: readonly string[]): Promise<void> {
  await database.run(database.begin);
  try {
    const version = await database.readVersion();
    checkVersion(version, migrations);
    for (const sql of migrations.slice(version)) await database.run(sql);
    if (version < migrations.length) await database.run(database.versionSql(migrations.length));
    await database.verify();
    await database.run('COMMIT');
  } catch (error) {
    try {
      await database.run('ROLLBACK');
    } catch {
      // The failure has ended the transaction already.
    }
    throw error;
  }
}
