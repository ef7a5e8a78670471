import { fromHex } from 'hagane/bytes';
import { currentTimestamp, decryptSymmetric } from 'hagane/waku';
import { expect, test } from 'vitest';
import { chat, eventually, linked, numbered, shard0, startNode, message } from '../node/support.js';
import { base64, say, startApi, textsOf } from './support.js';

const call = (name, params, id) => ({
  jsonrpc: '2.0',
  method: name.replace('_', '_waku_v2_'),
  params,
  id,
});
const publishing = (text, id) => call('post_relay_v1_message', [shard0, say(text)], id);

test('the standard errors', async () => {
  const { post, rpcError } = await startApi();
  for (const [body, id, code] of [
    ['{"jsonrpc":', null, -32700],
    ['', null, -32700],
    ['[]', null, -32600],
    ['7', null, -32600],
    ['['.repeat(100_000), null, -32600],
    [Array(1001).fill(1), null, -32600],
    [{ method: 'x', id: 1 }, 1, -32600],
    [{ jsonrpc: '2.0', method: 1 }, null, -32600],
    [{ jsonrpc: '2.0', method: 'x', id: {} }, null, -32600],
    [{ jsonrpc: '2.0', method: 'x', params: 'y', id: 2 }, 2, -32600],
    [{ jsonrpc: '2.0', method: 'constructor', id: 2n ** 64n }, 2n ** 64n, -32601],
    [call('get_debug_v1_info', [1], null), null, -32602],
    [call('get_relay_v1_messages', { topik: shard0 }, 3), 3, -32602],
  ]) {
    expect(await post(body)).toMatchObject({
      status: 200,
      body: { jsonrpc: '2.0', id, error: { code } },
    });
  }
  expect(await rpcError('post_relay_v1_subscriptions', [])).toMatch(/^-32602 topics must be/);
  expect(await rpcError('post_relay_v1_message', '', say('x'))).toMatch(/^-32602 topic must be/);
  expect(await rpcError('post_relay_v1_message', shard0, {})).toMatch(/^-32602 payload must be/);
  expect(await rpcError('post_relay_v1_message', shard0, say('x', { version: 1.5 }))).toMatch(
    /^-32602 version .* 1\.5/,
  );
  expect(await rpcError('post_relay_v1_message', 'other', say('x'))).toMatch(/^-32000 .*"other"/);
  expect(await rpcError('get_store_v1_messages')).toMatch(/^-32000 .*store/);
});

test('a batch runs in order, and a notification gets no answer', async () => {
  const { post, rpc } = await startApi();
  expect(await post(publishing('alone'))).toMatchObject({ status: 204, text: '' });
  expect(await post([publishing('quiet'), call('get_no_such')])).toMatchObject({
    status: 204,
    text: '',
  });
  const texts = numbered(900).map((each) => each.padEnd(1000));
  const poll = call('get_relay_v1_messages', { topic: shard0 }, 'poll');
  const { body } = await post([
    ...texts.map((text) => publishing(text)),
    5,
    publishing('last', 0),
    poll,
  ]);
  expect(body).toMatchObject([
    { error: { code: -32600 } },
    { id: 0, result: true },
    { id: 'poll' },
  ]);
  expect(textsOf(body[2].result)).toEqual(['alone', 'quiet', ...texts, 'last']);
  // Without a timestamp, equal messages are still as many as were sent.
  await post(numbered(50).map(() => publishing('same')));
  expect(await rpc('get_relay_v1_messages', shard0)).toHaveLength(50);
});

test('every field comes back as it went, in hex if asked', async () => {
  const { rpc } = await startApi({ rpcPayloads: 'hex' });
  const sent = {
    payload: '0x1a',
    contentTopic: 'é',
    version: 2,
    timestamp: 2n ** 63n - 1n,
    ephemeral: true,
    meta: '0xff',
  };
  const before = currentTimestamp();
  await rpc('post_relay_v1_message', shard0, sent);
  await rpc('post_relay_v1_message', shard0, { payload: 'AB', contentTopic: 0, timestamp: null });
  const [full, bare] = await rpc('get_relay_v1_messages', shard0);
  expect(full).toEqual(sent);
  expect(bare).toMatchObject({ payload: '0xab', contentTopic: '/waku/2/default-content/proto' });
  expect(bare.timestamp).toBeGreaterThanOrEqual(before);
});

test('a subscription is all or nothing', async () => {
  const { node, rpcError } = await startApi();
  expect(await rpcError('post_relay_v1_subscriptions', ['good', shard0, '/waku/2/rs/9/0'])).toMatch(
    /cluster/,
  );
  expect(node.topics).toEqual([shard0]);
});

test('auto methods follow the content topic to its shard', async () => {
  const { node, rpc, rpcError } = await startApi({}, { numShardsInNetwork: 8, shard: 0 });
  const [room, other] = ['/toychat/2/room/proto', '/toychat/2/other/proto'];
  expect(await rpcError('post_relay_v1_auto_subscriptions', [room, 'bad'])).toMatch(/^-32602/);
  expect(await rpcError('get_relay_v1_auto_messages', room)).toMatch(/^-32000 not subscribed/);
  await rpc('post_relay_v1_auto_subscriptions', [room, other]);
  expect(node.topics).toEqual([shard0, '/waku/2/rs/0/3']);
  await rpc('delete_relay_v1_auto_subscriptions', [other]);
  await rpc('post_relay_v1_auto_message', say('in', { contentTopic: room }));
  await rpc('post_relay_v1_auto_message', say('out', { contentTopic: other }));
  await rpc('post_relay_v1_message', shard0, say('astray', { contentTopic: room }));
  expect(textsOf(await rpc('get_relay_v1_auto_messages', room))).toEqual(['in']);
});

test('a private poll takes what its key opens, and leaves the rest', async () => {
  const { rpc, rpcError } = await startApi({ rpcPrivate: true });
  const [key, otherKey] = [
    await rpc('get_private_v1_symmetric_key'),
    await rpc('get_private_v1_symmetric_key'),
  ];
  const pair = await rpc('get_private_v1_asymmetric_keypair');
  expect([key, pair.privateKey, pair.publicKey].join()).toMatch(
    /^(0x[\da-f]{64},){2}0x04[\da-f]{128}$/,
  );
  expect(pair).toMatchObject({ seckey: pair.privateKey, pubkey: pair.publicKey });
  await rpc('post_relay_v1_message', shard0, say('plain'));
  await rpc('post_private_v1_symmetric_message', shard0, say('shared'), key);
  await rpc('post_private_v1_symmetric_message', shard0, say('theirs'), otherKey);
  await rpc('post_private_v1_asymmetric_message', shard0, say('sealed'), pair.publicKey);
  const poll = async (scheme, secret) =>
    textsOf(await rpc(`get_private_v1_${scheme}_messages`, shard0, secret));
  expect(await poll('asymmetric', key)).toEqual([]);
  expect(await poll('symmetric', key)).toEqual(['shared']);
  await rpc('post_private_v1_symmetric_message', shard0, say('later'), key);
  expect(await poll('symmetric', key)).toEqual(['later']);
  expect(await poll('asymmetric', pair.privateKey)).toEqual(['sealed']);
  const [plain, theirs, ...more] = await rpc('get_relay_v1_messages', shard0);
  expect([plain.payload, theirs.version, more]).toEqual([base64('plain'), 1, []]);
  const { payload } = decryptSymmetric(Buffer.from(theirs.payload, 'base64'), fromHex(otherKey));
  expect(Buffer.from(payload).toString()).toBe('theirs');

  for (const params of [
    [shard0, `${key}00`],
    [shard0, `${key}x`],
    [key, key],
  ]) {
    const error = await rpcError('get_private_v1_symmetric_messages', ...params);
    expect(error).toMatch(/^-32(602 symkey|000 not subscribed)/);
    expect(error).not.toContain(key.slice(2, 12));
  }
});

test("filter methods use the node's own messages", async () => {
  const { node, rpc, rpcError } = await startApi();
  await rpc('post_filter_v1_subscription', [{ contentTopic: chat }]);
  await node.publish(message('yes'));
  await node.publish(message('no', '/app/1/other/proto'));
  expect(textsOf(await rpc('get_filter_v1_messages', chat))).toEqual(['yes']);
  await rpc('delete_filter_v1_subscription', [{ contentTopic: chat }], shard0);
  expect(await rpcError('get_filter_v1_messages', chat)).toMatch(/^-32000 not subscribed/);
});

test('a subscription at --filternode outlives its restart', async () => {
  const nodekey = '01'.repeat(32);
  const first = await startNode({ nodekey });
  const [filternode] = first.addresses;
  const { rpc, rest } = await startApi({ filternode }, { relay: false, staticnode: filternode });
  async function hears(service, text) {
    await service.publish(message(text));
    await eventually(async () =>
      expect(textsOf(await rpc('get_filter_v1_messages', chat))).toEqual([text]),
    );
  }
  await rpc('post_filter_v1_subscription', [{ contentTopic: chat }], shard0);
  await hears(first, 'one');
  await first.stop();
  await eventually(async () => expect((await rest('GET /health'))[0]).toBe(503));
  const second = await startNode({ nodekey, tcpPort: Number(filternode.split('/')[4]) });
  await eventually(async () => expect((await rest('GET /health'))[0]).toBe(200));
  await hears(second, 'two');
  await rpc('delete_filter_v1_subscription', [{ contentTopic: chat }], shard0);
  expect(second.parts.filter.subscriptions).toEqual([]);
});

test('both ends of a time range are inclusive, to the nanosecond', async () => {
  const { rpc, rpcError } = await startApi({}, { store: true });
  const now = currentTimestamp();
  for (const i of [0n, 1n, 2n, 3n])
    await rpc('post_relay_v1_message', shard0, say(`${i}`, { timestamp: now + i }));
  const texts = async (...params) =>
    textsOf((await rpc('get_store_v1_messages', ...params)).messages).join('');
  expect(await texts()).toBe('0123');
  expect(await texts(shard0, [], now + 1n, now + 2n)).toBe('12');
  expect(await texts(null, null, null, now)).toBe('0');
  expect(await texts(null, null, now + 3n, 2n ** 63n - 1n)).toBe('3');
  expect(await texts('', [{ contentTopic: chat }], 0, 0, { pageSize: 3, forward: true })).toBe(
    '012',
  );
  expect(await texts('other')).toBe('');
  const from = (digest) => rpcError('get_store_v1_messages', '', [], { cursor: { digest } });
  expect(await from('abcdef')).toMatch(/^-32602 cursor.digest must be 32 bytes/);
  expect(await from('00'.repeat(32))).toMatch(/^-32000 .*cursor/);
});

test('admin methods dial and list peers', async () => {
  const [{ node, rpc, rpcError }, peer] = [await startApi({ rpcAdmin: true }), await startNode()];
  const [multiaddr] = peer.addresses;
  expect(await rpcError('post_admin_v1_peers', [multiaddr, 'nonsense'])).toMatch(
    /^-32602 each peer/,
  );
  expect(await rpc('get_admin_v1_peers')).toEqual([]);
  expect(await rpc('post_admin_v1_peers', [multiaddr])).toBe(true);
  await linked(node, peer);
  const protocol = '/vac/waku/relay/2.0.0';
  expect(await rpc('get_admin_v1_peers')).toContainEqual({ multiaddr, protocol, connected: true });
});
