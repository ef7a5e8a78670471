// Killed nodes, full disks, lost connections, and nodes that share a database.
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { inspect } from 'node:util';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { lightpush } from '../../dist/node/lightpush/client.js';
import { readPage } from '../../dist/node/store/paging.js';
import { PostgresArchive } from '../../dist/node/store/postgres/archive.js';
import { rowOf } from '../../dist/node/store/row.js';
import { Writer } from '../../dist/node/store/writer.js';
import {
  envelope,
  eventually,
  linked,
  message,
  numbered,
  shard0,
  startClient,
  startNode,
  textOf,
} from '../node/support.js';
import {
  describePostgres,
  forEachDriver,
  hashesOf,
  newPostgres,
  newSqlite,
  openAt,
  readAll,
  runSql,
  server,
  startProcess,
} from './support.js';

if (!server) {
  process.stderr.write(
    'Skipped the PostgreSQL tests: TEST_POSTGRES_URL names no server. `.ci/run postgres` starts one.\n',
  );
}

async function startLoadedNode(url, publishers) {
  const printed = startProcess(['test/store/loaded-node.js', url, String(publishers)]);
  await eventually(() => expect(printed.lines[0], printed.log).toMatch(/^\/ip4/));
  return Object.assign(printed, { addresses: [printed.lines.shift()] });
}

const storedTexts = async (ask) =>
  (await readAll(ask, {})).map((entry) => textOf(entry.envelope.message)).sort();

forEachDriver((newUrl) => {
  test('every acknowledged message survives SIGKILL under load, again and again', async () => {
    const url = await newUrl();
    const acknowledged = [];
    for (let round = 0; round < 5; round++) {
      const node = await startLoadedNode(url, 32);
      const { connection } = await startClient(node);
      const pushed = [];
      const pushing = numbered(4).map(async (pusher) => {
        for (let i = 0; i < 10_000; i++) {
          const each = envelope(`${round} ${pusher} ${i}`);
          await lightpush(connection, each);
          // The moment after an answer is the one at which a write that lags would be lost.
          if (pushed.push(each.hash.toHex()) === 5 + 3 * round) node.child.kill('SIGKILL');
        }
      });
      const [{ value: ending }] = await Promise.allSettled([once(node.child, 'close'), ...pushing]);
      expect(ending).toEqual([null, 'SIGKILL']);
      expect(node.lines.length).toBeGreaterThan(0);
      acknowledged.push(...pushed, ...node.lines);
    }
    const archive = await openAt(url);
    const stored = new Set(
      hashesOf(await readAll((query) => readPage(archive, query), { includeData: false })),
    );
    expect(acknowledged.filter((hash) => !stored.has(hash))).toEqual([]);
    expect((await archive.totals()).messages).toBe(stored.size);
  });
});

const canLimitFiles = spawnSync('prlimit', ['--version']).status === 0;

test.skipIf(!canLimitFiles)(
  'a full disk fails pushes while relay goes on, and loses nothing',
  async () => {
    const node = await startLoadedNode(newSqlite(), 0);
    const limitFiles = (size) =>
      execFileSync('prlimit', [`--pid=${node.child.pid}`, `--fsize=${size}:`]);
    const other = await startNode({ staticnode: node.addresses[0], storenode: node.addresses[0] });
    const { connection } = await startClient(node);
    await eventually(() => expect(other.relayPeers(shard0).length).toBe(1));
    await eventually(async () => {
      await lightpush(connection, envelope('probe'));
      expect(other.heard).toContain('probe');
    });

    limitFiles(1);
    const refused = envelope('during');
    for (const attempt of [refused, refused]) {
      await expect(lightpush(connection, attempt)).rejects.toMatchObject({ status: 503 });
    }
    await other.publish(message('relayed'));
    await eventually(() => expect(other.heard).toContain('during'));
    await eventually(() => expect(node.log).toContain('the store is failing'));
    const stored = async () => [...new Set(await storedTexts((query) => other.queryStore(query)))];
    expect(await stored()).toEqual(['probe']);

    limitFiles('unlimited');
    await eventually(() => expect(node.log).toContain('the store works again'));
    await lightpush(connection, envelope('after'));
    await eventually(async () =>
      expect(await stored()).toEqual(['after', 'during', 'probe', 'relayed']),
    );
  },
);

test('the queue refuses past its limit, and writes all that it took in groups, in order', async () => {
  const groups = [];
  let failure = new Error('away');
  const writer = new Writer(async (rows) => {
    if (failure) throw failure;
    groups.push(rows.map((row) => row.timestamp));
  });
  const bytes = new Uint8Array(2 ** 20);
  const taken = numbered(300).filter((timestamp) => writer.add({ timestamp, message: bytes }));
  expect([taken.length, writer.isOverflowing]).toEqual([256, true]);
  await expect(writer.written()).rejects.toBe(failure);
  failure = undefined;
  await writer.written();
  expect([groups.length, writer.isOverflowing, writer.failure]).toEqual([64, false, undefined]);
  expect(groups.flat()).toEqual(taken);
});

/** The same database, through a link that can be cut. */
async function behindProxy(url) {
  const { hostname, port } = new URL(url);
  const sockets = new Set();
  let [isCut, isFrozen] = [false, false];
  const proxy = createServer({ allowHalfOpen: true }, (near) => {
    if (isCut) return void near.destroy();
    if (isFrozen) return void sockets.add(near.on('error', () => undefined));
    const far = connect(port, hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.on('error', () => to.destroy()).pipe(to));
    }
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  onTestFinished(() => {
    proxy.close();
    for (const socket of sockets) socket.destroy();
  });
  return {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${proxy.address().port}` }).href,
    cut() {
      isCut = true;
      for (const socket of sockets) socket.destroy();
    },
    freeze() {
      for (const socket of sockets) socket.unpipe().pause();
    },
    /** New connections too. */
    freezeAll() {
      isFrozen = true;
      this.freeze();
    },
    count: () => sockets.size / 2,
    mend: () => (isCut = false),
  };
}

describePostgres('PostgreSQL', () => {
  test('a lost connection fails publishes and health, and storing resumes', async () => {
    const link = await behindProxy(await newPostgres());
    const node = await startNode({ storeMessageDbUrl: link.url });
    const other = await startNode({ staticnode: node.addresses[0] });
    await linked(node, other);
    await node.publish(message('before'));

    link.cut();
    await eventually(() => expect(node.parts.store.health.isHealthy).toBe(false));
    const error = await node.publish(message('during')).catch((thrown) => thrown);
    expect(error.code).toBe('ERR_HAGANE_NOT_KEPT');
    expect(inspect([error, node.parts.store.health], { depth: 9 })).not.toContain(
      new URL(server).password,
    );
    await expect(node.queryStore()).rejects.toMatchObject({ status: 503 });
    await other.publish(message('relayed'));
    await eventually(() => expect([other.heard.length, node.heard.length]).toEqual([3, 3]));

    link.mend();
    await eventually(() => expect(node.parts.store.health).toEqual({ isHealthy: true }));
    expect(await storedTexts((query) => node.queryStore(query))).toEqual([
      'before',
      'during',
      'relayed',
    ]);

    link.cut();
    await expect(node.publish(message('last'))).rejects.toThrow('could not keep it');
    await node.stop();
    expect(node.counters().unstored).toEqual({ stopped: 1 });
  });

  test('closing does not wait for a server that has fallen silent', async () => {
    const link = await behindProxy(await newPostgres());
    const archive = await PostgresArchive.open(link.url);
    await archive.totals();
    link.freeze();
    const unanswered = expect(archive.totals()).rejects.toThrow('terminated');
    await new Promise(setImmediate);
    await archive.close();
    await unanswered;
  });

  /** Keeps every node from migrating, until the returned function is called. */
  async function holdMigrations(url) {
    const holder = new pg.Client(url).on('error', () => undefined);
    await holder.connect();
    await holder.query(`SELECT pg_advisory_lock(${0x686167616e65})`);
    return () => holder.end();
  }

  const untilWaiting = (url) =>
    eventually(async () => {
      const sql = `SELECT FROM pg_stat_activity
        WHERE datname = current_database() AND wait_event = 'advisory'`;
      expect(await runSql(url, sql)).toHaveLength(1);
    });

  test.each([
    ['the server falls silent', (link) => link.freezeAll()],
    ['only its connection does', (link, release) => (link.freeze(), release())],
  ])('a migration fails when %s', async (_, fault) => {
    const url = await newPostgres();
    const [link, release] = [await behindProxy(url), await holdMigrations(url)];
    const failed = expect(openAt(link.url)).rejects.toThrow('the server has stopped answering');
    await untilWaiting(url);
    await fault(link, release);
    await failed;
  });

  test('a migration outwaits another that takes long', async () => {
    const url = await newPostgres();
    const [link, release] = [await behindProxy(url), await holdMigrations(url)];
    const opening = openAt(link.url);
    // Its own connection, and two on which it has asked after that one.
    await eventually(() => expect(link.count()).toBe(3));
    await release();
    expect(await (await opening).totals()).toEqual({ messages: 0, bytes: 0 });
  });

  test('a wrong password is named as the cause, and not shown', async () => {
    const storeMessageDbUrl = Object.assign(new URL(server), { password: 's3cret' }).href;
    const error = await startNode({ storeMessageDbUrl }).catch((thrown) => thrown);
    expect(error.message).toContain('password authentication failed');
    expect(inspect(error, { showHidden: true, depth: 9 })).not.toContain('s3cret');
  });

  test('a password is not given away by being struck out of known words', async () => {
    const storeMessageDbUrl = Object.assign(new URL(server), { password: 'password' }).href;
    await expect(startNode({ storeMessageDbUrl })).rejects.toThrow('password authentication');
  });

  test.skipIf(process.env.PGPASSWORD)('a missing password is named as the cause', async () => {
    const storeMessageDbUrl = Object.assign(new URL(server), { password: '' }).href;
    await expect(startNode({ storeMessageDbUrl })).rejects.toThrow('asks for a password');
  });

  test('two nodes start at once and write the same messages in opposite orders', async () => {
    const storeMessageDbUrl = await newPostgres();
    const [a, b] = await Promise.all([1, 2].map(() => startNode({ storeMessageDbUrl })));
    for (const round of numbered(10)) {
      const messages = numbered(200).map((text) => message(`${round} ${text}`));
      const publishAll = (node, list) => list.map((each) => node.publish(each));
      await Promise.all([...publishAll(a, messages), ...publishAll(b, messages.toReversed())]);
    }
    // A cursor from one node is good at the other.
    let turn = 0;
    expect(await storedTexts((query) => [a, b][turn++ % 2].queryStore(query))).toEqual(
      a.heard.toSorted(),
    );
    await eventually(() => expect(b.parts.store.size.messages).toBe(2000));
  });

  test('nodes that write and prune at once keep exactly the capacity', async () => {
    const url = await newPostgres();
    const archives = await Promise.all([1, 2, 3].map(() => openAt(url)));
    const bounds = { oldest: 0n, maxMessages: 300, maxBytes: 2 ** 50 };
    for (const round of numbered(10)) {
      const rows = numbered(500).map((text) => rowOf(envelope(`${round} ${text}`)));
      await Promise.all(
        archives.map((archive, i) => archive.insert(i % 2 ? rows : rows.toReversed())),
      );
      await Promise.all(archives.map((archive) => archive.prune(bounds)));
      expect((await archives[0].totals()).messages).toBe(300);
    }
    expect(await runSql(url, 'SELECT count(*) FROM hagane_messages')).toEqual([{ count: '300' }]);
    await runSql(url, 'TRUNCATE hagane_messages');
    expect(await archives[0].totals()).toEqual({ messages: 0, bytes: 0 });
  });
});
