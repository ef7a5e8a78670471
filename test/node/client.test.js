// The light client: its pool, subscriptions and options.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { multiaddr } from '@multiformats/multiaddr';
import { utf8 } from 'hagane/bytes';
import * as waku from 'hagane/waku';
import { createLightClient } from 'hagane/waku/node';
import { expect, onTestFinished, test } from 'vitest';
import { Delivered } from '../../dist/node/client/delivered.js';
import { FilterClient } from '../../dist/node/filter/client.js';
import { Refusal } from '../../dist/node/requests/status.js';
import { root, runModule } from '../support/process.js';
import { listen, spyOn, startLightClient } from './client-support.js';
import { chat, eventually, linked, message, numbered, startNode, textOf } from './support.js';

const storing = { store: true };
const aged = (text, seconds) => {
  const fresh = message(text);
  return { ...fresh, timestamp: fresh.timestamp - BigInt(seconds) * 1_000_000_000n };
};
const isCut = (client) => eventually(() => expect(client.health.status).toBe('unhealthy'));

/** Makes a node forget its subscribers, and tell them nothing. */
async function dropSubscribers(node) {
  const { settings, filter } = node.parts;
  const timeout = settings.filterSubscriptionTimeout;
  settings.filterSubscriptionTimeout = -1;
  await filter.sweep();
  settings.filterSubscriptionTimeout = timeout;
}

test('it subscribes at two nodes of three, and delivers each message once', async () => {
  const a = await startNode();
  const others = await Promise.all([1, 2].map(() => startNode({ staticnode: a.addresses })));
  await Promise.all(others.map((other) => linked(a, other)));
  const client = await startLightClient([a, ...others]);
  const heard = await listen(client);
  await eventually(() => expect(client.health).toMatchObject({ status: 'sufficient', filter: 2 }));
  for (const text of numbered(50)) await a.publish(message(text));
  const pushes = () => [a, ...others].map((node) => node.counters().pushes.sent);
  await eventually(() => expect(pushes()).toEqual([50, 50, undefined]));
  await others[0].publish(message('last'));
  await eventually(() => expect(heard).toEqual([...numbered(50), 'last']));
});

test('a closed connection is noticed without a ping, and a spare takes over', async () => {
  const nodes = await Promise.all([1, 2, 3].map(() => startNode()));
  const client = await startLightClient(nodes, { pingInterval: 2 ** 30 });
  const heard = await listen(client);
  client.links[0].cut();
  await eventually(() => expect(nodes[2].counters().requests.filter_200).toBe(1));
  await nodes[2].publish(message('spare'));
  await eventually(() => expect(heard).toEqual(['spare']));
  client.cut();
  await eventually(() => expect(client.healths.at(-1)).toMatchObject({ status: 'unhealthy' }));
  client.links[1].mend();
  await eventually(() => expect(client.healths.at(-1)).toMatchObject({ status: 'minimal' }));
});

test('nodes that refuse a subscription, or serve another shard, are passed over', async () => {
  const sharding = { numShardsInNetwork: 8 };
  const topics = ['/toychat/2/a/proto', '/toychat/2/b/proto'];
  const nodes = await Promise.all(
    [{ filterMaxCriteria: 1 }, { shard: 0 }, { filter: false }, { shard: 3 }].map((options) =>
      startNode({ ...sharding, ...options }),
    ),
  );
  const client = await startLightClient(nodes, { shardCount: 8 });
  const heard = await listen(client, topics);
  await nodes[3].publish(message('here', topics[1]));
  await eventually(() => expect(heard).toEqual(['here']));
  expect(client.health).toMatchObject({ status: 'minimal', filter: 1 });
  expect(nodes[1].counters().requests).toEqual({});
});

test('a node that fails two pings in a row is replaced', async () => {
  const limited = { requestBurst: 1, requestRate: 1 };
  const nodes = await Promise.all([limited, {}, {}].map((options) => startNode(options)));
  const client = await startLightClient(nodes, { pingInterval: 50 });
  const heard = await listen(client);
  await eventually(() => expect(nodes[2].counters().requests.filter_200).toBeGreaterThan(0));
  expect(nodes[0].counters().requests.filter_429).toBeGreaterThanOrEqual(2);
  await nodes[2].publish(message('spare'));
  await eventually(() => expect(heard).toEqual(['spare']));
});

test('one node under several addresses counts once', async () => {
  const node = await startNode({ websocketPort: 0 });
  const peers = [...node.addresses, node.addresses[0].replace(/\/p2p.*/, '')];
  const client = await createLightClient({ peers, logLevel: 'silent' });
  onTestFinished(() => client.stop());
  await listen(client);
  expect(client.health).toMatchObject({ status: 'minimal', filter: 1, lightpush: 1 });
});

test('the second address of a node takes over when the first fails', async () => {
  const node = await startNode();
  const client = await startLightClient([node, node], { isOffline: true, withoutIds: true });
  const [first, second] = client.parts.pool.nodes;
  client.links[0].mend();
  await eventually(() => expect(first.connection).toBeDefined());
  client.links[1].mend();
  await eventually(() => expect(second.failure).toBe('it is the same node as another'));
  client.links[0].cut();
  await eventually(() => expect(first.connection).toBeUndefined());
  const heard = await listen(client, chat, { timeout: 20_000 });
  await node.publish(message('by the second'));
  await eventually(() => expect(heard).toEqual(['by the second']));
});

test('a node that comes back with a new key leaves no subscription under its old one', async () => {
  const [before, after] = await Promise.all([startNode(), startNode()]);
  const client = await startLightClient([before], { withoutIds: true });
  const heard = await listen(client);
  client.links[0].target = after.addresses[0];
  client.cut();
  client.mend();
  await eventually(() => expect(after.parts.filter.subscriptions).toHaveLength(1));
  const { libp2p, counters } = client.parts.host;
  await libp2p.dial(multiaddr(before.addresses[0]));
  await before.publish(message('old key'));
  await after.publish(message('new key'));
  const unwanted = () => counters.snapshot().dropped.unwanted_push ?? 0;
  await eventually(() => expect(heard.length + unwanted()).toBe(2));
  expect(heard).toEqual(['new key']);
});

test('a node that drops every subscription is rested, not asked without pause', async () => {
  const client = await startLightClient([await startNode()], { pingInterval: 2 ** 30 });
  await listen(client);
  const ping = spyOn(FilterClient.prototype, 'ping').mockRejectedValue(new Refusal(404));
  listen(client, chat, { pubsubTopic: 'another' }).catch(() => undefined);
  const [node] = client.parts.pool.nodes;
  await eventually(() => expect(node.failure ?? ping.mock.calls.length > 20).toBeTruthy());
  expect(node.failure).toMatchObject({ status: 404 });
});

test('a ping finds a dropped subscription, and what was missed is fetched', async () => {
  const node = await startNode(storing);
  const client = await startLightClient([node], { pingInterval: 200, checkInterval: 2 ** 30 });
  const heard = await listen(client);
  await dropSubscribers(node);
  await node.publish(message('missed'));
  await eventually(() => expect(heard).toEqual(['missed']));
  await eventually(() => expect(client.health.filter).toBe(1));
  await node.publish({ ...message('pushed'), ephemeral: true });
  await eventually(() => expect(heard).toEqual(['missed', 'pushed']));
});

test('a new topic does not hide that the node has dropped the old one', async () => {
  const node = await startNode();
  const client = await startLightClient([node], { pingInterval: 2 ** 30 });
  const heard = await listen(client);
  await dropSubscribers(node);
  await listen(client, '/app/1/other/proto');
  await node.publish(message('old topic'));
  await eventually(() => expect(heard).toEqual(['old topic']));
});

test('after a gap every store is asked, for late messages too, but not for earlier ones', async () => {
  const nodes = await Promise.all([1, 2, 3].map(() => startNode(storing)));
  await nodes[2].publish(aged('before the subscription', 1));
  const client = await startLightClient(nodes, { checkInterval: 2 ** 30 });
  const topics = [...numbered(24).map((i) => `/app/1/${i}/proto`), chat];
  const heard = await listen(client, topics);
  await nodes[0].publish(message('live'));
  await eventually(() => expect(heard).toEqual(['live']));
  client.cut();
  await isCut(client);
  await Promise.all(nodes.map(dropSubscribers));
  const everywhere = numbered(250).map((text, i) => message(text, topics[i % topics.length]));
  await Promise.all(nodes.flatMap((node) => everywhere.map((each) => node.publish(each))));
  await nodes[1].publish(aged('late', 10));
  await nodes[2].publish(message('only at the third'));

  client.links[0].mend();
  client.links[1].mend();
  const expected = ['live', ...numbered(250), 'late'];
  await eventually(() => expect(heard.toSorted()).toEqual(expected.toSorted()));
  client.links[2].mend();
  await eventually(() => expect(heard.slice(expected.length)).toEqual(['only at the third']));
  await eventually(() => expect(client.health).toMatchObject({ store: 3, catchingUp: false }));
  expect(client.healths.some(({ catchingUp }) => catchingUp)).toBe(true);
  expect(heard).toHaveLength(expected.length + 1);
});

test.each([
  ['a little after a gap', 2 ** 30],
  ['as a routine', 100],
])('a message that only a store gets is found %s', async (_, checkInterval) => {
  const [pusher, store] = await Promise.all([
    startNode(),
    startNode({ ...storing, filter: false }),
  ]);
  const client = await startLightClient([pusher, store], { checkInterval });
  const heard = await listen(client);
  const queries = () => store.counters().requests.store_200;
  if (checkInterval === 100) await eventually(() => expect(queries()).toBeGreaterThan(5));
  else {
    const before = queries();
    client.links[0].cut();
    await eventually(() => expect(queries()).toBeGreaterThan(before));
  }
  await store.publish(aged('late', 5));
  await eventually(() => expect(heard).toEqual(['late']));
});

test('a check that needs more requests than a store allows at once gets to its end', async () => {
  const node = await startNode({ ...storing, requestBurst: 3, requestRate: 4 });
  const client = await startLightClient([node], { checkInterval: 2 ** 30 });
  const heard = await listen(client);
  await Promise.all(numbered(350).map((text) => node.publish(message(text))));
  await eventually(() => expect(heard).toHaveLength(350));
  await dropSubscribers(node);
  await node.publish(aged('missed', -1));
  client.parts.recovery.check();
  const refusals = () => node.counters().requests.store_429 ?? 0;
  await eventually(() => expect(heard.length > 350 || refusals() > 5).toBe(true));
  expect(heard.at(-1)).toBe('missed');
});

test('what can no longer be told from a repeat is reported as a gap, not delivered twice', async () => {
  const node = await startNode(storing);
  const client = await startLightClient([node]);
  client.parts.inbox.delivered = new Delivered(8);
  const heard = await listen(client);
  const sent = numbered(20).map((text) => message(text));
  for (const each of sent) await node.publish(each);
  await eventually(() => expect(heard).toEqual(numbered(20)));
  const reported = once(client, 'gap');
  client.cut();
  await isCut(client);
  client.mend();
  const [{ from, to }] = await reported;
  expect(from < sent[0].timestamp && sent[0].timestamp < to).toBe(true);
  expect(heard).toEqual(numbered(20));
});

test('messages dated far ahead cannot crowd out the memory of others', () => {
  const delivered = new Delivered(8);
  const hash = (i) => Uint8Array.of(i);
  delivered.add(hash(0), Date.now());
  for (let i = 1; i < 100; i++) delivered.add(hash(i), Date.now() + 1e9);
  expect([delivered.has(hash(0)), delivered.forgottenUpTo]).toEqual([true, -Infinity]);
});

test('subscriptions to one topic are independent, even if a listener throws', async () => {
  const node = await startNode();
  const client = await startLightClient([node]);
  const [first, second] = [[], []];
  const failing = await client.subscribe(chat, (each) => {
    first.push(textOf(each));
    throw new Error('a fault of the listener');
  });
  const other = await client.subscribe([chat], async (each) => {
    second.push(textOf(each));
    throw new Error('a fault of the listener');
  });
  await node.publish(message('both'));
  await eventually(() => expect(second).toEqual(['both']));
  await failing.unsubscribe();
  await failing.unsubscribe();
  await node.publish(message('one'));
  await eventually(() => expect([first, second]).toEqual([['both'], ['both', 'one']]));

  await other.unsubscribe();
  const again = await listen(client);
  await node.publish(message('again'));
  await eventually(() => expect(again).toEqual(['again']));
  expect(second).toHaveLength(2);
});

test('the last unsubscribe reaches the node', async () => {
  const node = await startNode();
  const client = await startLightClient([node]);
  await (await client.subscribe(chat, () => undefined)).unsubscribe();
  await eventually(() => expect(node.counters().requests.filter_200).toBe(2));
  await node.publish(message('unwanted'));
  await new Promise(setImmediate);
  expect(node.counters().pushes.sent).toBeUndefined();
});

test('an unsubscribe that is refused is repeated', async () => {
  const node = await startNode();
  const client = await startLightClient([node]);
  const subscription = await client.subscribe(chat, () => undefined);
  spyOn(FilterClient.prototype, 'unsubscribe').mockRejectedValueOnce(new Refusal(429));
  await subscription.unsubscribe();
  await eventually(() => expect(node.parts.filter.subscriptions).toEqual([]));
});

test('subscribe waits for a node, and says why none came', async () => {
  const node = await startNode(storing);
  const client = await startLightClient([node], { isOffline: true });
  await expect(listen(client, chat, { timeout: 50 })).rejects.toMatchObject({
    code: 'ERR_HAGANE_TIMEOUT',
    message: expect.stringContaining(client.links[0].address),
  });
  const waiting = listen(client);
  await node.publish(message('meanwhile'));
  client.mend();
  const heard = await waiting;
  await eventually(() => expect(heard).toEqual(['meanwhile']));
});

const secret = waku.generateSecretKey();

test.each([
  ['symmetric', { symmetricKey: secret }, { symmetricKey: secret }],
  ['ECIES', { publicKey: waku.publicKeyOf(secret) }, { secretKey: secret }],
])('%s encryption is one argument', async (_, sending, reading) => {
  const node = await startNode(storing);
  const client = await startLightClient([node]);
  const got = [];
  await client.subscribe(chat, (each) => got.push(each), reading);
  const signWith = waku.generateSecretKey();
  const draft = (text) => ({ contentTopic: chat, payload: utf8(text) });
  await client.send(draft('plain'));
  await client.send(draft('for another'), { symmetricKey: waku.generateSymmetricKey() });
  const { hash } = await client.send(draft('top secret'), { ...sending, signWith });
  const expected = {
    hash,
    payload: utf8('top secret'),
    signerPublicKey: waku.publicKeyOf(signWith),
  };
  await eventually(() => expect(got).toMatchObject([expected]));
  expect(node.heard.join()).not.toContain('top secret');
  const stored = [];
  for await (const each of client.history({ contentTopics: chat, ...reading })) stored.push(each);
  expect(stored).toEqual(got);
  expect(secret.some((byte) => byte !== 0)).toBe(true);
});

test('bad arguments are named, and no key that goes astray sends a payload in clear', async () => {
  const node = await startNode();
  const client = await startLightClient([node]);
  const plain = message('secret');
  const listener = () => undefined;
  const foreign = { pubsubTopic: '/waku/2/rs/1/0' };
  const many = (name) => numbered(600).map((i) => `/app/1/${name}${i}/proto`);
  await client.subscribe(many('a'), listener);
  for (const [call, code, text] of [
    [() => createLightClient(), 'INVALID_LENGTH', 'peers'],
    [() => createLightClient({ peers: ['127.0.0.1:1'] }), 'INVALID_OPTION', 'multiaddr'],
    [() => createLightClient({ peers: node.addresses, cluster: 1 }), 'INVALID_OPTION', 'cluster'],
    [() => client.send(plain, { key: secret }), 'INVALID_OPTION', 'symmetricKey'],
    [() => client.subscribe('/a/1/\ud800/c', () => 0), 'INVALID_FORMAT', 'lone surrogate'],
    [() => client.send(plain, secret), 'INVALID_TYPE', 'options'],
    [() => client.send(plain, { symmetricKey: undefined }), 'INVALID_TYPE', 'symmetricKey'],
    [() => client.send({ ...plain, symmetricKey: secret }), 'INVALID_OPTION', 'second argument'],
    [() => client.send(plain, { signWith: secret }), 'INVALID_OPTION', 'signWith'],
    [() => client.send({ ...plain, version: 2 }, { symmetricKey: secret }), 'INVALID_OPTION', '2'],
    [() => client.send({ ...plain, payload: 'text' }), 'INVALID_TYPE', 'payload'],
    [() => client.send(message('')), 'INVALID_MESSAGE', 'empty'],
    [() => client.send(message('x'.repeat(153_600))), 'MESSAGE_TOO_LARGE', '153600'],
    [() => client.send(message('x', 'chat')), 'INVALID_FORMAT', 'chat'],
    [() => client.send(plain, foreign), 'WRONG_CLUSTER', 'cluster, 0'],
    [() => client.subscribe(chat, listener, foreign), 'WRONG_CLUSTER', 'cluster, 0'],
    [async () => client.history({ contentTopics: chat, ...foreign }), 'WRONG_CLUSTER', 'rs/1/0'],
    [() => client.subscribe([], listener), 'INVALID_LENGTH', 'contentTopics'],
    [() => client.subscribe(chat), 'INVALID_TYPE', 'listener'],
    [() => client.subscribe(many('b'), listener), 'TOO_MANY_TOPICS', '1200'],
    [
      () => listen(client, chat, { symmetricKey: secret, secretKey: secret }),
      'INVALID_OPTION',
      'both',
    ],
    [async () => client.history({ contentTopics: chat, from: 5 }), 'INVALID_TYPE', 'Date'],
    [async () => client.history({ contentTopics: chat, to: new Date(NaN) }), 'OUT_OF_RANGE', 'to'],
  ]) {
    await expect(call(), String(call)).rejects.toMatchObject({
      code: `ERR_HAGANE_${code}`,
      message: expect.stringContaining(text),
    });
  }
  expect(node.heard).toEqual([]);
});

test('peers of another cluster are named as the cause', async () => {
  const node = await startNode({ clusterId: 7 });
  // The start throws it, or on a slow machine the first call does.
  const sending = createLightClient({ peers: node.addresses, logLevel: 'silent' }).then(
    (client) => {
      onTestFinished(() => client.stop());
      return client.send(message('astray'), { timeout: 20_000 });
    },
  );
  await expect(sending).rejects.toThrow('must be of cluster 0; got one of cluster 7');
});

test('stop ends whatever waits, and leaves no handle open', () => {
  const printed = runModule(`
    import { createLightClient, createNode } from 'hagane/waku/node';
    const node = await createNode({ listenAddress: '127.0.0.1', tcpPort: 0, store: true });
    const client = await createLightClient({ peers: node.addresses, logLevel: 'silent' });
    const message = { contentTopic: '${chat}', payload: Uint8Array.of(1) };
    await client.subscribe('${chat}', () => {});
    const { confirmation } = await client.send(message);
    await node.stop();
    const calls = () => [
      client.send(message),
      client.subscribe('/app/1/other/proto', () => {}),
      client.history({ contentTopics: '${chat}' }).next(),
    ].map((call) => call.catch((error) => error.code));
    const waiting = calls();
    await client.stop();
    console.log((await Promise.all([...waiting, ...calls()])).join(), Object.keys(await confirmation));
    // The queues of libp2p report that they are empty a millisecond later.
    for (let i = 0; i < 10; i++) await new Promise((resolve) => setTimeout(resolve, 2));
    await new Promise(setImmediate);
    console.log(process.getActiveResourcesInfo().filter((kind) => /Timeout|TCP/.test(kind)));
  `);
  const codes = Array(6).fill('ERR_HAGANE_STOPPED').join();
  expect(printed).toBe(`${codes} [ 'confirmed', 'stored' ]\n[]\n`);
});

test('the chat example shows history and live lines, and keeps escape codes off the terminal', async () => {
  const node = await startNode(storing);
  function join(name) {
    const env = { ...process.env, CHAT_KEY: '07'.repeat(32) };
    const child = spawn(process.execPath, ['examples/chat.js', name, ...node.addresses], {
      cwd: root,
      env,
    });
    onTestFinished(() => child.kill());
    const lines = [];
    createInterface(child.stdout).on('line', (line) => lines.push(line.replace(/^\S+ /, '')));
    return { child, lines };
  }
  const ann = join('ann');
  ann.child.stdin.write('first\n');
  await eventually(() => expect(ann.lines).toContain('<ann> first'));
  const bob = join('bob');
  bob.child.stdin.end('\x1b[2Jsecond\n');
  expect(await once(bob.child, 'close')).toEqual([0, null]);
  const expected = ['<ann> first', '<bob> \ufffd[2Jsecond'];
  expect(bob.lines).toEqual(expected);
  await eventually(() => expect(ann.lines).toEqual(expected));
  expect(node.heard.join()).not.toContain('first');
});
