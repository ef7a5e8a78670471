import type { Client } from 'pg';
import { checkPresent, damaged, type Migrator } from '../migrate.js';
import { schemaObjects } from './schema.js';

/** "hagane" in ASCII. Every release must take this same lock. */
const migrationLock = 0x686167616e65;

/** The time-out frees the lock of a node that has been cut off, for which all others would wait. */
const beginSql = `
  BEGIN ISOLATION LEVEL READ COMMITTED;
  SET LOCAL idle_in_transaction_session_timeout = '60s';
  SELECT pg_advisory_xact_lock(${migrationLock})`;

const presentSql = `
  WITH ours AS (SELECT oid, relname FROM pg_class WHERE relname = ANY($1) AND pg_table_is_visible(oid))
  SELECT relname::text FROM ours
  UNION ALL SELECT relname || '.' || attname FROM ours JOIN pg_attribute ON attrelid = ours.oid
  UNION ALL SELECT tgname FROM ours JOIN pg_trigger ON tgrelid = ours.oid`;

/** How `migrate` speaks to PostgreSQL. */
export function migratorOf(client: Client): Migrator {
  async function column(text: string, values?: unknown[]): Promise<unknown[]> {
    const { rows } = await client.query<unknown[]>({ text, values, rowMode: 'array' });
    return rows.map(([first]) => first);
  }

  return {
    begin: beginSql,
    run: (sql) => client.query(sql),
    async readVersion() {
      const present = await column(presentSql, [schemaObjects]);
      if (present.length === 0) return 0;
      checkPresent(['hagane_schema'], present);
      const versions = await column('SELECT version FROM hagane_schema');
      if (versions.length !== 1 || versions[0] === 0) throw damaged('it has no schema version');
      return versions[0] as number;
    },
    versionSql: (version) => `UPDATE hagane_schema SET version = ${version}`,
    async verify() {
      checkPresent(schemaObjects, await column(presentSql, [schemaObjects]));
      const [slots] = await column('SELECT count(*)::integer FROM hagane_totals');
      if (slots !== 64) throw damaged('it lacks some of its totals');
    },
  };
}
