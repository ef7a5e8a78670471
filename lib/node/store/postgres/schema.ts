// The PostgreSQL schema. A migration that has been released never changes: add another.
// Names have a prefix, so that a database of nwaku's, or of anything else, can hold them too.

const version1 = `
  CREATE TABLE hagane_schema (version integer NOT NULL);
  INSERT INTO hagane_schema VALUES (0);

  CREATE TABLE hagane_messages (
    timestamp bigint NOT NULL,
    hash bytea NOT NULL CONSTRAINT hagane_by_hash PRIMARY KEY,
    pubsub_topic bytea NOT NULL,
    content_key bytea NOT NULL,
    message bytea NOT NULL
  ) WITH (autovacuum_vacuum_scale_factor = 0.02);
  -- Payloads are mostly encrypted, so trying to compress them is wasted.
  ALTER TABLE hagane_messages ALTER message SET STORAGE EXTERNAL;
  CREATE INDEX hagane_by_time ON hagane_messages (timestamp, hash);
  CREATE INDEX hagane_by_pubsub ON hagane_messages (pubsub_topic, timestamp, hash);
  CREATE INDEX hagane_by_content ON hagane_messages (content_key, pubsub_topic, timestamp, hash);

  -- The totals are the sum of these rows. With one row, nodes would commit one at a time.
  CREATE TABLE hagane_totals (
    slot integer PRIMARY KEY,
    messages bigint NOT NULL,
    bytes bigint NOT NULL
  );
  INSERT INTO hagane_totals SELECT generate_series(0, 63), 0, 0;
  CREATE FUNCTION hagane_count() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
    DECLARE
      sign integer := CASE TG_OP WHEN 'INSERT' THEN 1 ELSE -1 END;
    BEGIN
      IF TG_OP = 'TRUNCATE' THEN
        UPDATE hagane_totals SET messages = 0, bytes = 0;
      ELSE
        UPDATE hagane_totals SET messages = messages + sign * amount, bytes = bytes + sign * size
        FROM (SELECT count(*) AS amount, sum(length(message)) AS size FROM changed) AS change
        WHERE slot = pg_backend_pid() % 64 AND amount > 0;
      END IF;
      RETURN NULL;
    END $$;
  CREATE TRIGGER hagane_count_insert AFTER INSERT ON hagane_messages
    REFERENCING NEW TABLE AS changed EXECUTE FUNCTION hagane_count();
  CREATE TRIGGER hagane_count_delete AFTER DELETE ON hagane_messages
    REFERENCING OLD TABLE AS changed EXECUTE FUNCTION hagane_count();
  CREATE TRIGGER hagane_count_truncate AFTER TRUNCATE ON hagane_messages
    EXECUTE FUNCTION hagane_count();`;

/** From an empty database to the present version, which is their number. */
export const migrations = [version1];

/** Everything in the present version. */
export const schemaObjects = [
  ...['schema', 'messages', 'totals'],
  ...['timestamp', 'hash', 'pubsub_topic', 'content_key', 'message'].map(
    (name) => `messages.${name}`,
  ),
  ...['by_hash', 'by_time', 'by_pubsub', 'by_content'],
  ...['count_insert', 'count_delete', 'count_truncate'],
].map((name) => `hagane_${name}`);
