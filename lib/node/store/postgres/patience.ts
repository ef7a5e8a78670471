// A migration, or the wait for another node's, may take any time. So a connection that has gone
// quiet is given up only when a second one cannot find the server at work on it.
import { Socket } from 'node:net';
import pg from 'pg';

/** How long a connection may be quiet before the server is asked, and it may take to answer. */
const quietMs = 5000;

/** An answer that has only just been sent may still be on its way. */
const atWorkSql = `
  SELECT FROM pg_stat_activity WHERE pid = $1
  AND (state NOT LIKE 'idle%' OR state_change > now() - interval '${quietMs} ms')`;

/** Runs a task on a connection of its own, which is cut if it stays quiet and is not excused. */
async function withClient<Result>(
  config: pg.ClientConfig,
  task: (client: pg.Client) => Promise<Result>,
  isExcused?: () => Promise<boolean>,
): Promise<Result> {
  const socket = new Socket();
  // A broken connection fails its query too.
  const client = new pg.Client({ ...config, stream: () => socket }).on('error', () => undefined);
  async function onQuiet(): Promise<void> {
    if (await isExcused?.()) socket.setTimeout(quietMs);
    else socket.destroy(new Error('the server has stopped answering'));
  }
  socket.on('timeout', () => void onQuiet());
  try {
    await client.connect();
    socket.setTimeout(quietMs);
    return await task(client);
  } finally {
    await client.end();
  }
}

async function isAtWork(config: pg.ClientConfig, pid: unknown): Promise<boolean> {
  try {
    return await withClient(
      config,
      async (client) => (await client.query(atWorkSql, [pid])).rowCount === 1,
    );
  } catch (error) {
    // A server that refuses, for lack of room perhaps, is at least there.
    return error instanceof pg.DatabaseError;
  }
}

/** Runs a task on a new connection, for as long as the server works on it. */
export function withPatience(
  config: pg.ClientConfig,
  task: (client: pg.Client) => Promise<void>,
): Promise<void> {
  let pid: unknown;
  return withClient(
    config,
    async (client) => {
      [{ pid }] = (await client.query<{ pid: unknown }>('SELECT pg_backend_pid() AS pid')).rows;
      await task(client);
    },
    async () => pid !== undefined && (await isAtWork(config, pid)),
  );
}
