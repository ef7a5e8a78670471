// The SQLite schema. A migration that has been released never changes: add another.

/** "Haga", in the file's header. */
export const applicationId = 0x48616761;

const version1 = `
  PRAGMA application_id = ${applicationId};

  CREATE TABLE messages (
    id INTEGER PRIMARY KEY,
    hash BLOB NOT NULL,
    timestamp INTEGER NOT NULL,
    pubsub_topic BLOB NOT NULL,
    content_key BLOB NOT NULL,
    message BLOB NOT NULL
  ) STRICT;
  CREATE UNIQUE INDEX by_hash ON messages (hash);
  CREATE INDEX by_time ON messages (timestamp, hash);
  CREATE INDEX by_pubsub ON messages (pubsub_topic, timestamp, hash);
  CREATE INDEX by_content ON messages (content_key, pubsub_topic, timestamp, hash);

  CREATE TABLE totals (messages INTEGER NOT NULL, bytes INTEGER NOT NULL) STRICT;
  INSERT INTO totals VALUES (0, 0);
  CREATE TRIGGER count_insert AFTER INSERT ON messages BEGIN
    UPDATE totals SET messages = messages + 1, bytes = bytes + length(new.message);
  END;
  CREATE TRIGGER count_delete AFTER DELETE ON messages BEGIN
    UPDATE totals SET messages = messages - 1, bytes = bytes - length(old.message);
  END;`;

/** From an empty file to the present version, which is their number. */
export const migrations = [version1];

/** The indexes of `messages` in the present version. */
export const indexes = ['by_hash', 'by_time', 'by_pubsub', 'by_content'];
/** Everything in the present version. */
export const schemaObjects = ['messages', 'totals', 'count_insert', 'count_delete', ...indexes];
