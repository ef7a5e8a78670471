import { lpStream } from '@libp2p/utils';
import { encodeMessage, Envelope } from 'hagane/waku';
import { expect, test } from 'vitest';
import { lightpush } from '../../dist/node/lightpush/client.js';
import { v2, v3 } from '../../dist/node/lightpush/codec.js';
import { hex, seededBytes, unhex } from '../support/bytes.js';
import {
  envelope,
  eventually,
  linked,
  message,
  numbered,
  shard0,
  startBarePeer,
  startClient,
  startNode,
} from './support.js';

/** The address of a node that has stopped. */
async function deadAddress() {
  const node = await startNode();
  const [address] = node.addresses;
  await node.stop();
  return address;
}

test('a lone node accepts a push, counts itself, and delivers a repeat only once', async () => {
  const node = await startNode();
  const { connection } = await startClient(node);
  const sent = envelope('hello');
  const respelt = new Envelope(shard0, { ...sent.message, version: 0 });
  const pushes = [sent, sent, respelt].map((each) => lightpush(connection, each));
  expect(await Promise.all(pushes)).toEqual([1, 1, 1]);
  expect(node.heard).toEqual(['hello']);
});

test('without a relay peer, static nodes mean 505 unless the flag decides', async () => {
  const staticnode = await deadAddress();
  const sent = envelope('hello');
  const push = async (node) => lightpush((await startClient(node)).connection, sent);
  expect(await push(await startNode({ staticnode, standalone: true }))).toBe(1);
  await expect(push(await startNode({ standalone: false }))).rejects.toMatchObject({ status: 505 });

  const node = await startNode({ staticnode });
  await expect(push(node)).rejects.toMatchObject({ status: 505 });
  expect(node.heard).toEqual([]);
  const peers = [
    await startNode({ staticnode: node.addresses }),
    await startNode({ staticnode: node.addresses }),
  ];
  for (const peer of peers) await linked(node, peer);
  expect(await push(node)).toBe(2);
  await eventually(() => expect(peers.map((peer) => peer.heard)).toEqual([['hello'], ['hello']]));
});

test('version 3 gives each fault its status', async () => {
  const node = await startNode();
  const peer = await startBarePeer();
  const ask = async (request) =>
    v3.response.decode(await peer.ask(node, 'lightpush/3.0.0', request));
  const good = encodeMessage(message('x'));
  for (const [request, statusCode] of [
    [{ message: good }, 200],
    [{}, 400],
    [{ message: encodeMessage(message('x', 'not for autosharding')) }, 400],
    [{ message: unhex('0aff'), pubsubTopic: shard0 }, 400],
    [{ message: encodeMessage(message('x'.repeat(153_600))) }, 413],
    [{ message: encodeMessage(message('')) }, 420],
    [{ message: good, pubsubTopic: '/waku/2/rs/0/9' }, 421],
  ]) {
    const response = await ask(v3.request.encode({ requestId: 'id', ...request }));
    expect(response).toMatchObject({ requestId: 'id', statusCode });
  }
  expect(await ask(new Uint8Array(300_000))).toMatchObject({ requestId: 'N/A', statusCode: 413 });
  expect(await ask(unhex('ffff'))).toMatchObject({ requestId: 'N/A', statusCode: 400 });
});

test('version 2 writes is_success either way, and the client falls back to it', async () => {
  const node = await startNode({ requestBurst: 3, requestRate: 1 });
  const peer = await startBarePeer();
  const ask = async (pubsubTopic) => {
    const request = v2.request.encode({ pubsubTopic, message: encodeMessage(message('old')) });
    return hex(
      await peer.ask(node, 'lightpush/2.0.0-beta1', v2.rpc.encode({ requestId: 'a', request })),
    );
  };
  expect(await ask(shard0)).toBe('0a01611a020801');
  expect(await ask('other')).toMatch(/^0a01611a..080012/);

  await node.parts.host.libp2p.unhandle(v3.protocol);
  const { connection } = await startClient(node);
  await lightpush(connection, envelope('new'));
  expect(node.heard).toEqual(['old', 'new']);
  const burst = Promise.all(numbered(100).map((text) => lightpush(connection, envelope(text))));
  await expect(burst).rejects.toMatchObject({ status: 429 });
});

test('1,000 pushes at once all succeed', async () => {
  const node = await startNode();
  const { connection } = await startClient(node);
  await Promise.all(numbered(1000).map((text) => lightpush(connection, envelope(text))));
  expect(node.heard.length).toBe(1000);
});

test('one peer over its rate limit does not affect another', async () => {
  const node = await startNode({ requestBurst: 5, requestRate: 1 });
  const [greedy, modest] = [await startClient(node), await startClient(node)];
  const pushes = numbered(100).map((text) => lightpush(greedy.connection, envelope(text)));
  const statuses = await Promise.all(
    pushes.map((push) =>
      push.then(
        () => 200,
        (error) => error.status,
      ),
    ),
  );
  expect(statuses.slice(0, 5)).toEqual([200, 200, 200, 200, 200]);
  expect(statuses).toContain(429);
  expect(node.counters().requests.lightpush_429).toBe(100 - node.heard.length);
  expect(await lightpush(modest.connection, envelope('mine'))).toBe(1);
});

test('the answer waits for a consumer that keeps messages, for a duplicate too', async () => {
  const node = await startNode();
  const { connection } = await startClient(node);
  const commits = [];
  const commit = () => new Promise((resolve, reject) => commits.push({ resolve, reject }));
  node.parts.pipeline.join({ deliver: () => undefined, commit });
  const sent = envelope('kept');
  const pushes = [0, 1].map(() => lightpush(connection, sent).catch((error) => error.status));
  await eventually(() => expect(commits.length).toBe(2));
  expect(node.counters().requests).toEqual({});
  commits[0].reject(new Error('disk full'));
  commits[1].resolve();
  expect((await Promise.all(pushes)).sort()).toEqual([1, 503]);
});

test('the client gives up when told to, and when the node hangs up', async () => {
  const node = await startNode();
  const { connection } = await startClient(node);
  let waiting = 0;
  node.parts.pipeline.join({ deliver: () => waiting++, commit: () => new Promise(() => {}) });
  const controller = new AbortController();
  const aborted = lightpush(connection, envelope('a'), controller.signal).catch(
    (error) => error.name,
  );
  const cutOff = lightpush(connection, envelope('b')).catch((error) => error.code);
  await eventually(() => expect(waiting).toBe(2));
  controller.abort();
  expect(await aborted).toBe('AbortError');
  await node.stop();
  expect(await cutOff).toBe('ERR_HAGANE_NO_ANSWER');
});

test('a request may come a byte at a time', async () => {
  const node = await startNode();
  const stream = await (await startBarePeer()).open(node, 'lightpush/3.0.0');
  const request = v3.request.encode({ requestId: 'id', message: encodeMessage(message('slow')) });
  for (const byte of [request.length, ...request]) stream.send(Uint8Array.of(byte));
  expect(v3.response.decode((await lpStream(stream).read()).slice()).statusCode).toBe(200);
});

test.each([
  'lightpush/3.0.0',
  'lightpush/2.0.0-beta1',
  'filter-subscribe/2.0.0-beta1',
  'metadata/1.0.0',
  'relay/2.0.0',
])('%s survives broken frames and peers that vanish', async (protocol) => {
  const node = await startNode();
  const noise = numbered(5).map((seed) => `20${hex(seededBytes(32, Number(seed)))}`);
  const peer = await startBarePeer();
  for (const bytes of ['ffffffff7f', '80'.repeat(12), '80', '10aabb', '020a00', ...noise]) {
    for (const leave of [(stream) => stream.close(), (stream) => stream.abort(new Error('gone'))]) {
      const stream = await peer.open(node, protocol).catch(() => undefined);
      // The node may have hung up over the frame before.
      if (stream?.status !== 'open') continue;
      stream.send(unhex(bytes));
      await leave(stream);
    }
  }
  await peer.libp2p.stop();
  await eventually(() => expect(node.peers).toEqual([]));
  expect(await lightpush((await startClient(node)).connection, envelope('alive'))).toBe(1);
});
