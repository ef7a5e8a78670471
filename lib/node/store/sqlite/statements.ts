// The SQL of the SQLite driver. Each scan names its index, so that no statistics can change a plan.
import { toHex } from '../../../bytes/hex.js';
import { rowOverhead, stepBytes, stepRows, type Selection } from '../archive.js';

/** Takes the `Values` of this many rows. */
export function insertSql(rowCount: number): string {
  return `
    INSERT OR IGNORE INTO messages (hash, timestamp, pubsub_topic, content_key, message)
    VALUES ${Array(rowCount).fill('(?, ?, ?, ?, ?)').join()}`;
}

/** Takes the oldest timestamp, the most messages and the most bytes. */
export const pruneSql = `
  DELETE FROM messages WHERE id IN (
    SELECT id FROM totals, (
      SELECT id, timestamp, row_number() OVER oldest - 1 AS older, sum(size) OVER oldest - size AS older_bytes
      FROM (
        SELECT id, timestamp, hash, length(message) AS size
        FROM messages INDEXED BY by_time ORDER BY timestamp, hash LIMIT ${stepRows})
      WINDOW oldest AS (ORDER BY timestamp, hash))
    WHERE older_bytes < ${stepBytes} AND (
      timestamp < ?
      OR totals.messages - older > ?
      OR totals.bytes - older_bytes + ${rowOverhead} * (totals.messages - older) > ?))`;

const listed = (name: string): string => `SELECT unhex(value) FROM json_each(:${name})`;

const nextPubsubTopic = (after: string): string => `(
  SELECT min(pubsub_topic) FROM messages INDEXED BY by_content
  WHERE content_key = key AND pubsub_topic > ${after})`;

/** The pubsub topics on which the content topics occur, by one look-up for each. */
const pubsubTopicsOfContent = `
  WITH RECURSIVE wanted (key) AS (${listed('contentKeys')}), lanes (key, topic) AS (
    SELECT key, ${nextPubsubTopic("x''")} FROM wanted
    UNION ALL SELECT key, ${nextPubsubTopic('topic')} FROM lanes WHERE topic IS NOT NULL)
  SELECT topic FROM lanes`;

function indexFor({ hashes, contentKeys, pubsubTopic }: Selection): string {
  if (hashes.length > 0) return 'by_hash';
  if (contentKeys.length > 0) return 'by_content';
  return pubsubTopic ? 'by_pubsub' : 'by_time';
}

/** One of a few fixed texts. For a list, SQLite reads each item's range only while it fits the page. */
export function selectSql(selection: Selection): string {
  const { hashes, contentKeys, pubsubTopic, forward } = selection;
  const index = indexFor(selection);
  const order = forward ? 'timestamp, hash' : 'timestamp DESC, hash DESC';
  const conditions = [
    `(timestamp, hash) ${forward ? '>' : '<'} (:timestamp, :hash)`,
    `timestamp ${forward ? '<=' : '>='} :until`,
  ];
  if (hashes.length > 0) conditions.push(`hash IN (${listed('hashes')})`);
  if (contentKeys.length > 0) conditions.push(`content_key IN (${listed('contentKeys')})`);
  if (pubsubTopic) conditions.push('pubsub_topic = :pubsubTopic');
  else if (index === 'by_content') conditions.push(`pubsub_topic IN (${pubsubTopicsOfContent})`);
  return `
    SELECT hash, pubsub_topic,
      CASE WHEN bytes <= :maxBytes THEN (SELECT message FROM messages WHERE id = page.id) END
    FROM (
      SELECT id, timestamp, hash, pubsub_topic,
        sum(length(pubsub_topic) + (SELECT length(message) FROM messages WHERE id = found.id))
          OVER (ORDER BY ${order}) AS bytes
      FROM (
        SELECT id, timestamp, hash, pubsub_topic FROM messages INDEXED BY ${index}
        WHERE ${conditions.join(' AND ')} ORDER BY ${order} LIMIT :limit) AS found) AS page
    ORDER BY ${order}`;
}

/** The parameters of `selectSql`. */
export function selectParameters(selection: Selection): Record<string, unknown> {
  const { from, until, limit, maxBytes, pubsubTopic = null } = selection;
  const asList = (items: Uint8Array[]): string => JSON.stringify(items.map((item) => toHex(item)));
  const lists = { hashes: asList(selection.hashes), contentKeys: asList(selection.contentKeys) };
  return { ...from, ...lists, until, limit, maxBytes, pubsubTopic };
}
