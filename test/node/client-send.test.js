// The light client: sending, confirming and history.
import { getEventListeners } from 'node:events';
import { utf8 } from 'hagane/bytes';
import { currentTimestamp } from 'hagane/waku';
import { expect, test } from 'vitest';
import { listen, spyOn, startLightClient } from './client-support.js';
import { chat, eventually, linked, message, numbered, startNode, textOf } from './support.js';

const storing = { store: true };
const draft = (text) => ({ contentTopic: chat, payload: utf8(text) });
const startNodes = (...options) => Promise.all(options.map((each) => startNode(each)));
const accepted = (node) => node.counters().requests.lightpush_200 ?? 0;

async function collect(messages) {
  const texts = [];
  for await (const each of messages) texts.push(textOf(each));
  return texts;
}

test('send goes to two nodes, and a third confirms it', async () => {
  const a = await startNode(storing);
  const b = await startNode({ ...storing, staticnode: a.addresses });
  const c = await startNode({ ...storing, staticnode: [...a.addresses, ...b.addresses] });
  await Promise.all([linked(a, b), linked(a, c), linked(b, c)]);
  const client = await startLightClient([a, b, c]);
  const sent = await client.send(draft('hello'));
  expect(await sent.confirmation).toEqual({ confirmed: true, stored: true });
  await eventually(() => expect([a, b].map(accepted)).not.toContain(0));
  expect([a.heard, b.heard, c.heard]).toEqual(Array(3).fill(['hello']));
  expect(c.counters().messages).toEqual({ relay: 1 });
});

test('a message that its nodes keep to themselves is resent through another, as the same one', async () => {
  const nodes = await startNodes(storing, storing, storing);
  const hashes = new Set();
  for (const node of nodes) node.onMessage(({ hash }) => hashes.add(hash.toHex()));
  const client = await startLightClient(nodes);
  const { hash, confirmation } = await client.send(draft('stuck'));
  expect(await confirmation).toEqual({ confirmed: true, stored: true });
  await eventually(() => expect(nodes.map(({ heard }) => heard)).toEqual(Array(3).fill(['stuck'])));
  expect([...hashes]).toEqual([hash.toHex()]);
});

test('what no store holds is never called stored', async () => {
  const [node, bare] = await startNodes(storing, {});
  const client = await startLightClient([node]);
  const outcome = async (sender, each) => (await sender.send(each)).confirmation;
  const old = (text) => ({ ...draft(text), timestamp: currentTimestamp() - 60_000_000_000n });
  const ephemeral = (text) => ({ ...draft(text), ephemeral: true });
  const unseen = await Promise.all([
    outcome(client, old('a')),
    outcome(client, ephemeral('b')),
    outcome(await startLightClient([bare]), draft('c')),
  ]);
  expect(unseen).toEqual(Array(3).fill({ confirmed: false, stored: false }));
  await listen(client);
  const echoed = await Promise.all([outcome(client, old('d')), outcome(client, ephemeral('e'))]);
  expect(echoed).toEqual(Array(2).fill({ confirmed: true, stored: false }));
});

test('a waiting message is copied at once, and stamped when it leaves', async () => {
  const node = await startNode(storing);
  const client = await startLightClient([node], { isOffline: true });
  const waiting = draft('kept');
  const sending = client.send(waiting);
  waiting.payload.fill(0);
  // A minute passes, for the client and the node alike.
  const now = Date.now;
  spyOn(Date, 'now').mockImplementation(() => now() + 60_000);
  const mendedAt = currentTimestamp();
  client.mend();
  const { timestamp, confirmation } = await sending;
  expect(timestamp).toBeGreaterThanOrEqual(mendedAt);
  expect(await confirmation).toEqual({ confirmed: true, stored: true });
  expect(node.heard).toEqual(['kept']);
});

test('a retry after a lost answer is the same message', async () => {
  const node = await startNode();
  const client = await startLightClient([node]);
  node.onMessage(() => {
    client.cut();
    client.mend();
  });
  await client.send(draft('once'));
  expect(node.counters().dropped.duplicate).toBe(1);
  expect(node.heard).toEqual(['once']);
});

test('equal payloads are separate messages, and a burst past the rate limit gets through', async () => {
  const node = await startNode({ requestBurst: 150, requestRate: 200 });
  const client = await startLightClient([node]);
  const { signal } = new AbortController();
  const sent = await Promise.all(numbered(300).map(() => client.send(draft('ok'), { signal })));
  expect(node.heard).toHaveLength(300);
  const timestamps = sent.map(({ timestamp }) => timestamp);
  expect(timestamps).toEqual(timestamps.toSorted((a, b) => Number(a - b)));
});

test('a call that is over leaves no listener on its signal', async () => {
  const client = await startLightClient([await startNode(storing)]);
  const { signal } = new AbortController();
  await listen(client, chat, { signal });
  await Promise.all(numbered(3).map((text) => client.send(draft(text), { signal })));
  await collect(client.history({ contentTopics: chat, signal }));
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test('failing and frozen nodes are replaced by spares', async () => {
  const [frozen, lonely, small, good] = await startNodes(
    {},
    { standalone: false },
    { maxMsgSize: 10 },
    {},
  );
  const client = await startLightClient([frozen, lonely, small, good]);
  client.links[0].freeze();
  await client.send(draft('through'));
  expect([frozen.heard, good.heard]).toEqual([[], ['through']]);
  expect([lonely, small].map((node) => Object.keys(node.counters().requests))).toEqual([
    ['lightpush_505'],
    ['lightpush_413'],
  ]);
});

test('a passing refusal is retried with back-off, and a final one is thrown at once', async () => {
  const [lonely, other] = await startNodes({ standalone: false, maxMsgSize: 100 }, {});
  const client = await startLightClient([lonely]);
  await expect(client.send(draft('x'.repeat(200)))).rejects.toMatchObject({
    code: 'ERR_HAGANE_REFUSED',
    status: 413,
  });
  const startedAt = performance.now();
  const sending = client.send(draft('patient'));
  await eventually(() => expect(lonely.counters().requests.lightpush_505).toBeGreaterThan(0));
  await lonely.dial(other.addresses[0]);
  await sending;
  expect(performance.now() - startedAt).toBeGreaterThan(900);
  await eventually(() => expect(other.heard).toEqual(['patient']));
});

test('a send that times out or is aborted is not sent later', async () => {
  const node = await startNode();
  const client = await startLightClient([node], { isOffline: true });
  const controller = new AbortController();
  const { signal } = controller;
  const aborted = Promise.allSettled(
    numbered(200).map((text) => client.send(draft(text), { signal })),
  );
  await expect(client.send(draft('late'), { timeout: 20 })).rejects.toMatchObject({
    code: 'ERR_HAGANE_TIMEOUT',
    message: expect.stringContaining('the message was not sent'),
  });
  const kept = client.send(draft('kept'));
  controller.abort();
  expect((await aborted).map(({ reason }) => reason.name)).toEqual(Array(200).fill('AbortError'));
  client.mend();
  await kept;
  expect(node.heard).toEqual(['kept']);
});

test('a full outbox refuses at once, and has room again afterwards', async () => {
  const client = await startLightClient([await startNode({ maxMsgSize: '2MiB' })], {
    isOffline: true,
    maxMsgSize: '2MiB',
  });
  const large = { contentTopic: chat, payload: new Uint8Array(2 ** 21 - 100) };
  const controller = new AbortController();
  const { signal } = controller;
  const waiting = Promise.allSettled(numbered(128).map(() => client.send(large, { signal })));
  await expect(client.send(large)).rejects.toMatchObject({ code: 'ERR_HAGANE_BUSY' });
  controller.abort();
  expect(new Set((await waiting).map(({ reason }) => reason.name))).toEqual(
    new Set(['AbortError']),
  );
  client.mend();
  await client.send(large);
});

/** Messages a nanosecond apart, in the order of their texts. */
function series(count, topics = [chat]) {
  const start = currentTimestamp();
  return numbered(count).map((text, i) => ({
    ...message(text, topics[i % topics.length]),
    timestamp: start + BigInt(i),
  }));
}

test('history merges all pages of all stores, topics and shards, in order', async () => {
  const options = { ...storing, numShardsInNetwork: 8 };
  const nodes = await startNodes(options, options);
  const contentTopics = ['/toychat/2/x/proto', ...numbered(12).map((i) => `/app/22/${i}/proto`)];
  const all = series(450, contentTopics);
  await Promise.all(
    nodes.flatMap((node, n) => all.filter((_, i) => i % 3 !== n).map((each) => node.publish(each))),
  );
  await nodes[0].publish(message('not asked for'));
  const client = await startLightClient(nodes, { shardCount: 8 });
  const read = (range) => collect(client.history({ contentTopics, ...range }));
  expect(await read()).toEqual(numbered(450));
  expect(await read({ from: all[7].timestamp, to: all[10].timestamp })).toEqual(['7', '8', '9']);
  expect(await read({ from: new Date(Date.now() + 60_000) })).toEqual([]);
  expect(await read({ to: all[1].timestamp })).toEqual(['0']);
});

test('history goes on where it was when its store comes back, through equal timestamps', async () => {
  const node = await startNode(storing);
  const timestamp = currentTimestamp();
  await Promise.all(numbered(250).map((text) => node.publish({ ...draft(text), timestamp })));
  const client = await startLightClient([node]);
  const texts = [];
  for await (const each of client.history({ contentTopics: [chat] })) {
    if (texts.push(textOf(each)) !== 150) continue;
    client.cut();
    client.mend();
  }
  expect(texts.toSorted()).toEqual(numbered(250).toSorted());
});

test('history goes on when retention has deleted the message that it had reached', async () => {
  const node = await startNode({ ...storing, storeMessageRetentionPolicy: 'capacity:150' });
  const all = series(270);
  const publish = (some) => Promise.all(some.map((each) => node.publish(each)));
  await publish(all.slice(0, 150));
  const client = await startLightClient([node]);
  const history = client.history({ contentTopics: chat });
  await history.next();
  await publish(all.slice(150));
  const oldest = async () => (await node.queryStore()).entries[0].envelope.message;
  await eventually(async () => expect(textOf(await oldest())).toBe('120'));
  const texts = numbered(270);
  expect(await collect(history)).toEqual([...texts.slice(1, 100), ...texts.slice(120)]);
});

test('history without a store is an error, not an empty past', async () => {
  const client = await startLightClient([await startNode()]);
  await expect(collect(client.history({ contentTopics: chat, timeout: 20 }))).rejects.toThrow(
    'it has no store service',
  );
  const signal = AbortSignal.abort();
  await expect(collect(client.history({ contentTopics: chat, signal }))).rejects.toBe(
    signal.reason,
  );
});
