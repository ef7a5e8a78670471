import { yamux } from '@libp2p/yamux';
import { decodeMessage, encodeMessage } from 'hagane/waku';
import { expect, test, vi } from 'vitest';
import { filterRequest, filterResponse, messagePush } from '../../dist/node/filter/codec.js';
import { readFrames, toFrame } from '../../dist/node/requests/frames.js';
import { hex } from '../support/bytes.js';
import {
  chat,
  eventually,
  linked,
  message,
  numbered,
  shard0,
  startBarePeer,
  startClient,
  startNode,
  textOf,
} from './support.js';

const pushId = 'filter-push/2.0.0-beta1';
const subscribeId = 'filter-subscribe/2.0.0-beta1';
const subscription = { type: 1, pubsubTopic: shard0, contentTopics: [chat] };
const gone = { status: 404, description: 'peer has no subscriptions' };

/** A subscriber that records the pushes on the wire, stream by stream. */
async function startWirePeer(node, options) {
  const streams = [];
  const record = (stream, connection) => {
    const texts = streams[streams.push([]) - 1];
    return readFrames({ stream, connection }, 1 << 20, (body) =>
      texts.push(textOf(decodeMessage(messagePush.decode(body).message))),
    );
  };
  const peer = await startBarePeer({ handlers: { [pushId]: record }, ...options });
  const ask = async (request) =>
    filterResponse.decode(await peer.ask(node, subscribeId, filterRequest.encode(request)));
  return { ...peer, streams, ask, status: async (request) => (await ask(request)).statusCode };
}

test('pushes what matches, across pubsub and content topics, from a relay peer too', async () => {
  const node = await startNode({ pubsubTopic: ['a', 'ab'] });
  const other = await startNode({ staticnode: node.addresses });
  await linked(node, other);
  const { filter, connection, heard, host } = await startClient(node);
  await filter.subscribe(connection, 'a', ['bc', ...numbered(250)]);
  await filter.subscribe(connection, shard0, [chat]);
  for (const [pubsubTopic, topic] of [
    ['ab', 'c'],
    ['a', 'bc'],
    ['a', chat],
    ['a', '249'],
  ]) {
    await node.publish(message(`${pubsubTopic} ${topic}`, topic), { pubsubTopic });
  }
  await other.publish(message('relayed'));
  await eventually(() => expect(heard).toEqual(['a bc', 'a 249', 'relayed']));
  expect(host.counters.snapshot().dropped).toEqual({});

  await filter.unsubscribe(connection, 'a', ['bc', ...numbered(250)]);
  await filter.ping(connection);
  await filter.unsubscribeAll(connection);
  await expect(filter.ping(connection)).rejects.toMatchObject(gone);
});

test.each([{ ...subscription, type: 2 }, { type: 3 }])(
  'nothing is pushed after type $type',
  async (request) => {
    const node = await startNode();
    const peer = await startWirePeer(node);
    await peer.ask(subscription);
    expect(await peer.status(request)).toBe(200);
    expect(await peer.status(request)).toBe(404);
    await node.publish(message('unwanted'));
    // Pushes keep their order, so the marker shows that nothing came before it.
    await peer.ask(subscription);
    await node.publish(message('marker'));
    await eventually(() => expect(peer.streams).toEqual([['marker']]));
  },
);

test('answers as the specification says, and checks limits before any change', async () => {
  const node = await startNode({ filterMaxPeersToServe: 1 });
  const peer = await startWirePeer(node);
  const withTopics = (contentTopics, type = 1) => ({ ...subscription, type, contentTopics });
  expect(await peer.ask({ requestId: 'p' })).toEqual({
    requestId: 'p',
    statusCode: 404,
    statusDesc: gone.description,
  });
  for (const type of [1, 2]) {
    for (const topics of [[], [''], [chat, 'x'.repeat(513)], numbered(101)]) {
      expect(await peer.status(withTopics(topics, type))).toBe(400);
    }
    expect(await peer.status({ type, contentTopics: [chat] })).toBe(400);
  }
  expect([await peer.status({ type: 9 }), await peer.status({})]).toEqual([400, 404]);

  const topics = numbered(999);
  for (let at = 0; at < 999; at += 100) await peer.ask(withTopics(topics.slice(at, at + 100)));
  expect(await peer.ask(withTopics(['one', 'two']))).toMatchObject({
    statusCode: 503,
    statusDesc: 'peer has reached maximum number of filter criteria',
  });
  expect(await peer.status(withTopics(['one'], 2))).toBe(404);
  expect(await peer.status(withTopics(['0', 'last', 'last']))).toBe(200);

  const second = await startBarePeer();
  const request = filterRequest.encode({ ...subscription, requestId: 'r' });
  expect(filterResponse.decode(await second.ask(node, subscribeId, request)).statusDesc).toBe(
    'node has reached maximum number of subscriptions',
  );
  await peer.ask({ type: 3 });
  expect(hex(await second.ask(node, subscribeId, request))).toBe('0a017250c8015a024f4b');
});

test('one stream carries all pushes, except to go-waku', async () => {
  const node = await startNode();
  const usual = await startWirePeer(node);
  const go = await startWirePeer(node, { nodeInfo: { userAgent: 'go-waku' } });
  for (const peer of [usual, go]) await peer.ask(subscription);
  await eventually(async () => {
    const { metadata } = await node.parts.host.libp2p.peerStore.get(go.libp2p.peerId);
    expect(metadata.has('AgentVersion')).toBe(true);
  });
  const texts = numbered(20);
  for (const text of texts) await node.publish(message(text));
  await eventually(() => expect(usual.streams).toEqual([texts]));
  await eventually(() => expect(go.streams).toEqual(texts.map((text) => [text])));
});

test('a subscriber that stalls is dropped, learns it by ping, and holds up nobody', async () => {
  const node = await startNode();
  const handlers = { [pushId]: (stream) => stream.pause() };
  const stalled = await startWirePeer(node, { handlers, streamMuxers: [yamux()] });
  await stalled.ask(subscription);
  const { filter, connection, heard } = await startClient(node);
  await filter.subscribe(connection, shard0, [chat]);
  for (let sent = 0; sent < 250;) {
    for (let i = 0; i < 50; i++) await node.publish(message(String(sent++).padEnd(100_000)));
    await eventually(() => expect(heard.length).toBe(sent));
  }
  expect(await stalled.status({})).toBe(404);
  expect(Object.keys(node.counters().dropped)).toEqual([
    expect.stringMatching(/queue_full|timed_out/),
  ]);
});

test('a subscriber that comes back gets what it missed; one that does not times out', async () => {
  const node = await startNode();
  const peer = await startWirePeer(node);
  const leave = async () => {
    await Promise.all(peer.libp2p.getConnections().map((connection) => connection.close()));
    await eventually(() => expect(node.peers).toEqual([]));
  };
  await peer.ask(subscription);
  await leave();
  await node.publish(message('meanwhile'));
  expect(await peer.status({})).toBe(200);
  await eventually(() => expect(peer.streams).toEqual([['meanwhile']]));

  await leave();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  try {
    await node.publish(message('lost'));
    await new Promise(setImmediate);
    await new Promise(setImmediate);
    await vi.advanceTimersByTimeAsync(20_000);
  } finally {
    vi.useRealTimers();
  }
  expect(node.counters().dropped).toEqual({ subscriber_timed_out: 1 });
  expect(await peer.status({})).toBe(404);
});

test('the sweep drops who has left or takes no pushes, and only then frees the slot', async () => {
  const node = await startNode();
  const { filter, host } = node.parts;
  const [stays, leaves] = [await startWirePeer(node), await startWirePeer(node)];
  const deaf = await startWirePeer(node, { handlers: {} });
  for (const peer of [stays, leaves, deaf]) await peer.ask(subscription);
  await eventually(async () => {
    await filter.sweep();
    expect(node.counters().dropped).toEqual({ subscriber_lacks_protocol: 1 });
  });
  await leaves.libp2p.stop();
  await eventually(() => expect(node.peers.length).toBe(2));
  const known = [];
  for (let i = 0; i < 2; i++) {
    await filter.sweep();
    await host.slots.sweep();
    known.push(await host.libp2p.peerStore.has(leaves.libp2p.peerId));
  }
  expect(known).toEqual([true, false]);
  expect([await stays.status({}), await deaf.status({})]).toEqual([200, 404]);
});

test('stop() first sends the pushes that are queued', async () => {
  const node = await startNode();
  const { filter, connection, heard } = await startClient(node);
  await filter.subscribe(connection, shard0, [chat]);
  await node.publish(message('last words'));
  await node.stop();
  expect(node.counters().pushes).toEqual({ sent: 1 });
  await eventually(() => expect(heard).toEqual(['last words']));
});

test('a subscribe that fails does not undo another that overlaps it', async () => {
  const node = await startNode();
  const { filter, connection, heard, host } = await startClient(node);
  const controller = new AbortController();
  const failing = filter.subscribe(connection, shard0, [chat], controller.signal);
  const succeeding = filter.subscribe(connection, shard0, [chat]);
  controller.abort();
  await expect(failing).rejects.toMatchObject({ name: 'AbortError' });
  await succeeding;
  await node.publish(message('wanted'));
  await eventually(() => expect([heard, host.counters.snapshot().dropped]).not.toEqual([[], {}]));
  expect(heard).toEqual(['wanted']);
});

test('a push may overtake the answer to subscribe, unless an unsubscribe has too', async () => {
  const requests = [];
  const { libp2p } = await startBarePeer({
    addresses: { listen: ['/ip4/127.0.0.1/tcp/0'] },
    handlers: { [subscribeId]: (stream) => requests.push(stream) },
  });
  const { filter, connection, heard, host } = await startClient({
    addresses: libp2p.getMultiaddrs(),
  });
  const calls = [
    filter.subscribe(connection, shard0, [chat, 'dropped']),
    filter.unsubscribe(connection, shard0, ['dropped']),
  ];
  await eventually(() => expect(requests.length).toBe(2));
  const pushes = await libp2p.getConnections()[0].newStream(`/vac/waku/${pushId}`);
  const push = (text) => {
    for (const topic of ['dropped', chat]) {
      const body = { message: encodeMessage(message(text, topic)), pubsubTopic: shard0 };
      pushes.send(toFrame(messagePush.encode(body)));
    }
  };
  push('early');
  await eventually(() => expect(heard).toEqual(['early']));
  for (const stream of requests) stream.send(toFrame(filterResponse.encode({ statusCode: 200 })));
  await Promise.all(calls);
  push('late');
  await eventually(() => expect(heard).toEqual(['early', 'late']));
  expect(host.counters.snapshot().dropped).toEqual({ unwanted_push: 2 });
});

test('a silent subscriber expires', async () => {
  const node = await startNode({ filterSubscriptionTimeout: 1 });
  const { filter, connection } = await startClient(node);
  await filter.subscribe(connection, shard0, [chat]);
  await eventually(() => expect(node.counters().dropped).toEqual({ subscriber_expired: 1 }));
  await expect(filter.ping(connection)).rejects.toMatchObject(gone);
});

test('the client drops pushes that it did not ask for, and reads on', async () => {
  const node = await startNode();
  const { filter, connection, heard, host } = await startClient(node);
  await filter.subscribe(connection, shard0, [chat]);
  const stream = await node.parts.host.libp2p.dialProtocol(
    host.libp2p.peerId,
    `/vac/waku/${pushId}`,
  );
  const push = (sent) => messagePush.encode({ message: encodeMessage(sent), pubsubTopic: shard0 });
  for (const body of [push(message('no', '/other')), Uint8Array.of(0xff), push(message('yes'))]) {
    stream.send(toFrame(body));
  }
  await eventually(() => expect(heard).toEqual(['yes']));
  expect(host.counters.snapshot()).toMatchObject({
    dropped: { unwanted_push: 1 },
    rejected: { undecodable: 1 },
  });
});
