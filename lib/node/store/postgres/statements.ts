// The SQL of the PostgreSQL driver.
import { rowOverhead, stepBytes, stepRows, type Selection } from '../archive.js';
import { byteaArray } from './arrays.js';

/** Below the 20 s that a peer waits for its answer. */
export const statementTimeoutMs = 10_000;

/** For each connection. Statistics lag behind a busy store, so plans must not hang on them. */
export const sessionSql = `
  SET default_transaction_isolation = 'read committed';
  SET statement_timeout = ${statementTimeoutMs};
  SET enable_seqscan = off;
  SET enable_bitmapscan = off;
  SET enable_sort = off;
  SET jit = off;
  SET plan_cache_mode = force_generic_plan;
  SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

/** Takes an array for each column. All nodes insert in the same order, or they would deadlock. */
export const insertSql = `
  INSERT INTO hagane_messages (timestamp, hash, pubsub_topic, content_key, message)
  SELECT unnest($1::bigint[]), unnest($2::bytea[]), unnest($3::bytea[]), unnest($4::bytea[]), unnest($5::bytea[])
  ON CONFLICT (hash) DO NOTHING`;

/** The messages and their bytes. */
export const totalsSql = 'SELECT sum(messages) AS messages, sum(bytes) AS bytes FROM hagane_totals';

/**
 * Takes the oldest timestamp, the most messages and the most bytes. One statement sees rows and
 * totals of one moment, so nodes that prune at once choose the same rows rather than twice as many.
 */
export const pruneSql = `
  DELETE FROM hagane_messages WHERE hash = ANY(ARRAY(
    SELECT hash FROM (${totalsSql}) AS totals, (
      SELECT hash, timestamp, row_number() OVER oldest - 1 AS older, sum(size) OVER oldest - size AS older_bytes
      FROM (
        SELECT timestamp, hash, length(message) AS size
        FROM hagane_messages ORDER BY timestamp, hash LIMIT ${stepRows}) AS step
      WINDOW oldest AS (ORDER BY timestamp, hash)) AS ranked
    WHERE older_bytes < ${stepBytes} AND (
      timestamp < $1
      OR messages - older > $2
      OR bytes - older_bytes + ${rowOverhead} * (messages - older) > $3)))
  RETURNING length(message) AS size`;

const columns = 'timestamp, hash, pubsub_topic, message';

const nextPubsubTopic = (after: string): string => `(
  SELECT pubsub_topic FROM hagane_messages
  WHERE content_key = ANY(ARRAY[key]) AND pubsub_topic > ${after}
  ORDER BY content_key, pubsub_topic LIMIT 1)`;

/** Each content key with each pubsub topic that it occurs on, by one look-up for each. */
const lanesOf = (keys: string): string => `
  WITH RECURSIVE lanes (key, topic) AS (
    SELECT key, ${nextPubsubTopic("''")} FROM unnest(${keys}) AS key
    UNION ALL SELECT key, ${nextPubsubTopic('topic')} FROM lanes WHERE topic IS NOT NULL)
  SELECT * FROM lanes WHERE topic IS NOT NULL`;

/** One of a few fixed texts, with its parameters. */
export function selectQuery(selection: Selection): { text: string; values: unknown[] } {
  const { hashes, contentKeys, pubsubTopic, forward, from } = selection;
  const values: unknown[] = [];
  const bind = (value: unknown, type: string): string => `$${values.push(value)}::${type}`;
  const keys = (): string => bind(byteaArray(contentKeys), 'bytea[]');
  const topic = pubsubTopic && bind(pubsubTopic, 'bytea');
  const limit = `LIMIT ${bind(selection.limit, 'integer')}`;
  const inRange = `
    (timestamp, hash) ${forward ? '>' : '<'} (${bind(from.timestamp, 'bigint')}, ${bind(from.hash, 'bytea')})
    AND timestamp ${forward ? '<=' : '>='} ${bind(selection.until, 'bigint')}`;
  const orderBy = (...first: string[]): string =>
    `ORDER BY ${[...first, 'timestamp', 'hash'].map((name) => (forward ? name : `${name} DESC`)).join(', ')}`;
  const scan = (condition: string, ...first: string[]): string =>
    `SELECT ${columns} FROM hagane_messages WHERE ${condition} AND ${inRange} ${orderBy(...first)} ${limit}`;

  // With ANY in place of =, a column stays in the sort key, which then fits one index only.
  function found(): string {
    if (hashes.length > 0) {
      const conditions = [inRange];
      if (topic) conditions.push(`pubsub_topic = ${topic}`);
      if (contentKeys.length > 0) conditions.push(`content_key = ANY(${keys()})`);
      const named = `SELECT * FROM hagane_messages WHERE hash = ANY(${bind(byteaArray(hashes), 'bytea[]')}) OFFSET 0`;
      return `SELECT ${columns} FROM (${named}) AS named WHERE ${conditions.join(' AND ')} ${orderBy()} ${limit}`;
    }
    if (contentKeys.length > 0) {
      const lanes = topic ? `SELECT unnest(${keys()}) AS key, ${topic} AS topic` : lanesOf(keys());
      const isInLane = 'content_key = ANY(ARRAY[key]) AND pubsub_topic = topic';
      const merged = (wanted: string, condition: string): string =>
        `SELECT ${wanted} FROM lanes, LATERAL (${scan(condition, 'content_key')}) AS lane ${orderBy()} ${limit}`;
      // The index alone tells where the page ends, so that no lane reads rows beyond that.
      const end = `SELECT ${forward ? 'max' : 'min'}(timestamp) FROM (${merged('timestamp, hash', isInLane)}) AS keys`;
      const page = merged(
        columns,
        `${isInLane} AND timestamp ${forward ? '<=' : '>='} (SELECT * FROM page_end)`,
      );
      return `WITH lanes AS MATERIALIZED (${lanes}), page_end AS MATERIALIZED (${end}) ${page}`;
    }
    return topic ? scan(`pubsub_topic = ANY(ARRAY[${topic}])`, 'pubsub_topic') : scan('true');
  }

  const text = `
    SELECT hash, pubsub_topic AS "pubsubTopic",
      CASE WHEN sum(length(pubsub_topic) + length(message)) OVER (${orderBy()})
        <= ${bind(selection.maxBytes, 'bigint')} THEN message END AS message
    FROM (${found()}) AS page ${orderBy()}`;
  return { text, values };
}
