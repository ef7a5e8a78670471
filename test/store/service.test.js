// The store in a node, and over the network.
import { readdirSync } from 'node:fs';
import { inspect } from 'node:util';
import { fromHex, toHex } from 'hagane/bytes';
import { currentTimestamp, encodeMessage, Envelope } from 'hagane/waku';
import { expect, onTestFinished, test, vi } from 'vitest';
import { lightpush } from '../../dist/node/lightpush/client.js';
import { queryStore } from '../../dist/node/store/client.js';
import { storeProtocol, storeRequest, storeResponse } from '../../dist/node/store/codec.js';
import { Gate } from '../../dist/node/store/gate.js';
import { databaseUrl, retentionPolicy } from '../../dist/node/store/options.js';
import { SqliteArchive } from '../../dist/node/store/sqlite/archive.js';
import { toFrame } from '../../dist/node/requests/frames.js';
import {
  chat,
  eventually,
  linked,
  loopback,
  message,
  numbered,
  portOf,
  shard0,
  startBarePeer,
  startClient,
  startNode,
  textOf,
} from '../node/support.js';
import { runModule } from '../support/process.js';
import { folder, forEachDriver, hashesOf, readAll } from './support.js';

const textsOf = ({ entries }) => entries.map((entry) => textOf(entry.envelope.message));
const aged = (text, seconds) => ({
  ...message(text),
  timestamp: currentTimestamp() - BigInt(seconds) * 1_000_000_000n,
});

forEachDriver((newUrl) => {
  test('relayed, pushed and published messages outlive the node', async () => {
    const storeMessageDbUrl = await newUrl();
    const node = await startNode({ storeMessageDbUrl });
    const other = await startNode({ staticnode: node.addresses[0] });
    await linked(node, other);
    await other.publish(aged('relayed', 3));
    await lightpush((await startClient(node)).connection, new Envelope(shard0, aged('pushed', 2)));
    await node.publish(aged('published', 1));
    await eventually(() => expect(node.heard.length).toBe(3));
    await node.stop();

    const archivist = await startNode({ storeMessageDbUrl, relay: false });
    expect(archivist.parts.store.size.messages).toBe(3);
    const page = await other.queryStore(
      { contentTopics: [chat] },
      { peer: archivist.addresses[0] },
    );
    expect(textsOf(page)).toEqual(['relayed', 'pushed', 'published']);
  });

  test('retention runs by itself', async () => {
    const policy = { storeMessageRetentionPolicy: 'time:3600;capacity:5' };
    const node = await startNode({ storeMessageDbUrl: await newUrl(), ...policy });
    const timed = new Set();
    node.parts.store.onLatency((operation) => timed.add(operation));
    const start = currentTimestamp();
    await Promise.all(
      numbered(12).map((text) =>
        node.publish({ ...message(text), timestamp: start + BigInt(text) }),
      ),
    );
    await eventually(() => expect(node.parts.store.size.messages).toBe(5));
    expect(textsOf(await node.queryStore())).toEqual(numbered(12).slice(7));
    expect([...timed].sort()).toEqual(['prune', 'query', 'write']);
  });
});

test('a time policy counts seconds from the timestamp', async () => {
  const node = await startNode({ store: true, storeMessageRetentionPolicy: 'time:1' });
  await Promise.all([aged('old', 2), aged('ahead', -19)].map((each) => node.publish(each)));
  await eventually(async () => expect(textsOf(await node.queryStore())).toEqual(['ahead']));
  expect(node.counters().unstored).toEqual({});
});

test('retention pauses after a step that is not full, as each is under steady traffic', async () => {
  const prune = vi.spyOn(SqliteArchive.prototype, 'prune');
  onTestFinished(() => prune.mockRestore());
  prune.mockResolvedValueOnce({ messages: 1000, bytes: 1000 });
  prune.mockResolvedValue({ messages: 1, bytes: 1 });
  const startedAt = performance.now();
  const node = await startNode({ store: true });
  // The database answers in order, so a step that followed at once would come between these.
  for (let i = 0; i < 10; i++) await node.queryStore();
  expect(prune.mock.calls.length).toBeGreaterThanOrEqual(2);
  expect(prune.mock.calls.length).toBeLessThanOrEqual(2 + (performance.now() - startedAt) / 1000);
});

test('what is declined is delivered and counted, and its storable duplicate is kept', async () => {
  const node = await startNode({ store: true });
  const fleeting = { ...message('fleeting'), ephemeral: true };
  const others = [aged('old', 21), aged('new', -300), { ...message('timeless'), timestamp: 0n }];
  for (const each of [fleeting, ...others]) await node.publish(each);
  expect(node.heard.length).toBe(4);
  expect(node.counters().unstored).toEqual({
    ephemeral: 1,
    too_old: 1,
    too_new: 1,
    no_timestamp: 1,
  });
  expect(textsOf(await node.queryStore())).toEqual([]);
  await node.publish({ ...fleeting, ephemeral: false });
  expect(textsOf(await node.queryStore())).toEqual(['fleeting']);
});

test('the wire has the fields that nwaku demands, and goes backward unless told', async () => {
  const node = await startNode({ store: true });
  const newer = aged('newer', 1);
  await node.publish(aged('older', 2));
  const hash = (await node.publish(newer)).hash.toHex();
  const peer = await startBarePeer();
  const ask = async (hex) => toHex(await peer.ask(node, 'store-query/3.0.0', fromHex(hex)));
  const [ok, cursor] = ['0a017850c8015a024f4b', `9a0320${hash}`];
  // The request id "x" and a limit of 1; then with data too.
  expect(await ask('0a0178a80301')).toBe(`${ok}a201220a20${hash}${cursor}`);
  const field = (tag, hex) => `${tag}${toHex(Uint8Array.of(hex.length / 2))}${hex}`;
  const data = field('12', toHex(encodeMessage(newer))) + field('1a', toHex(Buffer.from(shard0)));
  expect(await ask('0a01781001a80301')).toBe(ok + field('a201', `0a20${hash}${data}`) + cursor);
  expect(storeResponse.decode(fromHex(await ask('ff'))).statusCode).toBe(400);
});

test('a bad query is refused with its cause, here and at a storenode', async () => {
  const node = await startNode({ store: true });
  const asker = await startNode({ storenode: node.addresses[0] });
  for (const [query, words] of [
    [{ cursor: new Uint8Array(32) }, 'cursor not found'],
    [{ cursor: new Uint8Array(31) }, 'a cursor is 32 bytes'],
    [{ hashes: [new Uint8Array(33)] }, 'a hash is 32 bytes'],
    [{ hashes: Array(1001).fill(new Uint8Array(32)) }, 'at most 1000 hashes'],
    [{ contentTopics: numbered(11) }, 'at most 10 content topics'],
  ]) {
    const refusal = {
      code: 'ERR_HAGANE_REFUSED',
      status: 400,
      message: expect.stringContaining(words),
    };
    await expect(node.queryStore(query)).rejects.toMatchObject(refusal);
    await expect(asker.queryStore(query)).rejects.toMatchObject(refusal);
  }
  await expect(node.queryStore({ startTime: 1n })).rejects.toThrow('must be one of');
  await expect(node.queryStore({ timeEnd: Date.now() })).rejects.toThrow(
    'timeEnd must be a bigint',
  );
  await expect(node.queryStore({ contentTopics: chat })).rejects.toThrow('must be an array');
  await expect((await startNode()).queryStore()).rejects.toMatchObject({
    code: 'ERR_HAGANE_NO_STORE',
  });
});

test('full pages cross the network, and a peer that reads none is refused more', async () => {
  const node = await startNode({ store: true });
  const sent = await Promise.all(
    numbered(30).map((text) => node.publish(message(text.padEnd(150_000)))),
  );
  const { connection } = await startClient(node);
  const entries = await readAll((query) => queryStore(connection, query), {});
  expect(hashesOf(entries.map((entry) => entry.envelope)).sort()).toEqual(hashesOf(sent).sort());
  expect(node.counters().requests.store_200).toBe(2);

  const request = toFrame(storeRequest.encode({ includeData: true, limit: 100n }));
  for (let i = 0; i < 14; i++) {
    const stream = await connection.newStream(storeProtocol);
    stream.pause();
    stream.send(request);
  }
  await eventually(() => expect(node.counters().requests.store_429).toBeGreaterThan(0));
});

test("a query does not wait for all of another peer's", async () => {
  const gate = new Gate();
  const order = [];
  const ask = (asker) => gate.pass(asker, async () => order.push(asker));
  const outcomes = await Promise.allSettled(
    [...Array(4099).fill('greedy'), 'modest', 'late'].map(ask),
  );
  expect(order.indexOf('modest')).toBe(5);
  expect(outcomes.flatMap(({ reason }) => reason?.status ?? [])).toEqual([503]);
});

test('the store is on by default, and without dataDir it writes no file', () => {
  const before = readdirSync(folder);
  const source = `
    import { createNode } from 'hagane/waku/node';
    process.chdir(${JSON.stringify(folder)});
    const node = await createNode(${JSON.stringify(loopback)});
    await node.publish({ contentTopic: '${chat}', payload: Uint8Array.of(1) });
    console.log(String((await node.queryStore()).entries.length));
    await node.stop();`;
  expect(runModule(source)).toBe('1\n');
  expect(readdirSync(folder)).toEqual(before);
});

test.each([
  ['time:172800', { time: 172_800 }],
  [' Capacity:10 ; size:1.5GB', { capacity: 10, size: 1.5e9 }],
  ['size:2 MiB', { size: 2 ** 21 }],
  ['none', {}],
])('the policy %j', (text, retention) => {
  expect(retentionPolicy.parse('policy', text)).toEqual(retention);
});

test.each(['', 'time:0', 'time:2d', 'time:-1', 'size:30', 'size:1PB', 'time:1;time:2', 'count'])(
  'the policy %j is refused',
  (text) => expect(() => retentionPolicy.parse('policy', text)).toThrow('policy must be none, or'),
);

test.each([
  'mysql://user:s3cret@127.0.0.1/db',
  'postgres://user:1/s3cret@127.0.0.1/db',
  'postgres://user:1?s3cret@127.0.0.1/db',
  'postgres://user:s3cret@127.0.0.1:port/db',
  'host=127.0.0.1 password=s3cret',
  'postgres://127.0.0.1/db&password=s3cret',
  'postgres://127.0.0.1/db?user=me;password=s3cret',
])('%s is refused without being shown', (url) => {
  const refusal = /^url must be sqlite:\/\/FILE(?!.*s3cret)/;
  expect(() => databaseUrl.parse('url', url)).toThrow(refusal);
});

test.each(['user:s3cret@HOST/db', 'user:s3@cret@HOST/db', 'HOST/db?user=me&password=s3cret'])(
  'a failure to reach %s shows the place and no password',
  async (rest) => {
    const closed = await startNode();
    const host = `127.0.0.1:${portOf(closed.addresses[0])}`;
    await closed.stop();
    const storeMessageDbUrl = `postgres://${rest.replace('HOST', host)}`;
    const error = await startNode({ storeMessageDbUrl }).catch((thrown) => thrown);
    expect(error.message).toContain(`cannot open the store "postgres://${host}/db": `);
    const shown = inspect([error, databaseUrl.parse('url', storeMessageDbUrl)], {
      showHidden: true,
      depth: 9,
    });
    expect(shown).not.toMatch(/s3@?cret/);
  },
);
