import { toHex } from 'hagane/bytes';
import { currentTimestamp } from 'hagane/waku';
import { expect, test } from 'vitest';
import {
  chat,
  eventually,
  linked,
  message,
  numbered,
  shard0,
  startClient,
  startNode,
} from '../node/support.js';
import { base64, inPath, say, startApi, textsOf } from './support.js';

const messages = `/relay/v1/messages/${inPath(shard0)}`;
const like = (pattern) => expect.stringMatching(pattern);
const ok = [200, 'OK'];

test('every route in the OpenAPI document is served, with a status that it lists', async () => {
  const { rest } = await startApi({ restAdmin: true });
  const [, { openapi, paths, components }] = await rest('GET /openapi.json');
  expect(openapi).toBe('3.0.3');
  for (const [, name] of JSON.stringify([paths, components]).matchAll(/schemas\/(\w+)/g)) {
    expect(components.schemas).toHaveProperty(name);
  }
  for (const [path, routes] of Object.entries(paths)) {
    for (const [method, { requestBody, responses }] of Object.entries(routes)) {
      const line = `${method.toUpperCase()} ${path.replace(/\{\w+\}/, 'x')}`;
      const [status, body] = await rest(line, requestBody && [1]);
      expect(Object.keys(responses), line).toContain(String(status));
      expect(JSON.stringify(body), line).not.toContain('no such route');
      if (requestBody) expect(status, line).toBe(400);
    }
  }
});

test('relay', async () => {
  const { node, rest } = await startApi();
  const shard = '/waku/2/rs/0/5';
  const path = `/relay/v1/messages/${inPath(shard)}`;
  expect(await rest('GET /debug/v1/info')).toEqual([200, { listenAddresses: node.addresses }]);
  expect(await rest('POST /relay/v1/subscriptions', [shard, 'named'])).toEqual([
    400,
    like('"named"'),
  ]);
  expect(await rest(`GET ${path}`)).toEqual([404, like('not subscribed')]);
  expect(await rest(`POST ${path}`, say('x'))).toEqual([400, like('does not serve')]);
  expect(await rest('POST /relay/v1/subscriptions', [shard])).toEqual(ok);
  const sent = say('x', {
    version: 1,
    timestamp: 1626813243916377001n,
    meta: 'AQ==',
    ephemeral: true,
    proof: 'Ag==',
  });
  expect(await rest(`POST ${path}`, sent)).toEqual(ok);
  expect((await rest(`HEAD ${path}`))[0]).toBe(404);
  expect(await rest(`GET ${path}`)).toEqual([200, [sent]]);
  expect(await rest(`GET ${path}`)).toEqual([200, []]);
  expect(await rest('DELETE /relay/v1/subscriptions', [shard])).toEqual(ok);
  expect(node.topics).toEqual([shard0]);

  const long = `/app/1/${'é'.repeat(480)}/proto`;
  expect(await rest('POST /relay/v1/auto/subscriptions', [long])).toEqual(ok);
  expect(
    await rest(
      'POST /relay/v1/auto/messages',
      say('auto', { contentTopic: long, meta: null, timestamp: 0 }),
    ),
  ).toEqual(ok);
  const [, [auto]] = await rest(`GET /relay/v1/auto/messages/${inPath(long)}`);
  expect([auto.payload, auto.timestamp > 0]).toEqual([base64('auto'), true]);
  expect(await rest('DELETE /relay/v1/auto/subscriptions', [long])).toEqual(ok);
  expect((await rest(`GET /relay/v1/auto/messages/${inPath(long)}`))[0]).toBe(404);
});

test('a bad message is a 400 that names the field', async () => {
  const { node, rest } = await startApi();
  for (const [body, cause] of [
    [{ payload: 'AA==' }, 'contentTopic'],
    [say(''), 'payload must not be empty'],
    [say('x', { payload: 7 }), 'payload must be string'],
    [say('x', { payload: '*' }), 'payload must be base64'],
    [say('x', { version: '1' }), 'version must be integer'],
    [say('x', { timestamp: '1' }), 'timestamp must be a number'],
    [say('x', { meta: base64('m'.repeat(65)) }), 'meta must be at most 64'],
    [say('x'.repeat(153_600)), 'at most 153600 bytes'],
    ['{', 'must be JSON'],
  ]) {
    expect(await rest(`POST ${messages}`, body)).toEqual([400, like(cause)]);
  }
  expect(await rest(`POST ${messages}`, say('x'), { 'content-type': 'text/plain' })).toEqual([
    400,
    like('Content-Type'),
  ]);
  expect(await rest('GET /relay/v1/messages/%E9')).toEqual([400, like('percent-encoded')]);
  expect(node.heard).toEqual([]);
});

test('publishing without relay peers succeeds unless --standalone=false', async () => {
  const gone = await startNode();
  const [staticnode] = gone.addresses;
  await gone.stop();
  expect(await (await startApi({}, { staticnode })).rest(`POST ${messages}`, say('x'))).toEqual(ok);
  const { rest } = await startApi({}, { standalone: false });
  expect(await rest(`POST ${messages}`, say('x'))).toEqual([503, like('no relay peer')]);
  expect(await rest('POST /lightpush/v3/message', { message: say('x') })).toEqual([
    505,
    { statusDesc: like('no relay peer') },
  ]);
});

test('lightpush, here and at --lightpushnode', async () => {
  const own = await startApi();
  const light = await startApi({ lightpushnode: own.node.addresses[0] }, { relay: false });
  for (const { rest } of [own, light]) {
    const push = (version, body) => rest(`POST /lightpush/${version}/message`, body);
    expect(await push('v1', { pubsubTopic: shard0, message: say('1') })).toEqual(ok);
    expect(await push('v3', { message: say('3') })).toEqual([200, { relayPeerCount: 1 }]);
    const astray = { pubsubTopic: 'other', message: say('x') };
    expect(await push('v1', astray)).toEqual([503, like('does not serve')]);
    expect(await push('v3', astray)).toEqual([421, { statusDesc: like('does not serve') }]);
    expect((await push('v3', { message: say('x'.repeat(153_600)) }))[0]).toBe(413);
  }
  expect(own.node.heard).toEqual(['1', '3', '1', '3']);
  expect(await light.rest(`GET ${messages}`)).toEqual([404, like('--relay')]);
  await own.node.stop();
  expect((await light.rest('POST /lightpush/v3/message', { message: say('x') }))[0]).toBe(503);
});

test('filter, here and at --filternode', async () => {
  const own = await startApi({}, { filterMaxCriteria: 2 });
  const light = await startApi({ filternode: own.node.addresses[0] }, { relay: false });
  const path = '/filter/v2/subscriptions';
  const request = (...contentFilters) => ({ requestId: 'r', contentFilters, pubsubTopic: shard0 });
  const answer = (status, statusDesc = expect.any(String)) => [
    status,
    { requestId: 'r', statusDesc },
  ];
  for (const { rest } of [own, light]) {
    expect(await rest(`GET ${path}/r`)).toEqual(answer(404));
    expect(await rest(`POST ${path}`, request())).toEqual(answer(400));
    expect(await rest(`POST ${path}`, request('a'))).toEqual(answer(200, 'OK'));
    expect(await rest(`PUT ${path}`, { requestId: 'r', contentFilters: [chat] })).toEqual(
      answer(200),
    );
    expect(await rest(`GET ${path}/r`)).toEqual(answer(200));
    await own.node.publish(message('hi'));
    await eventually(async () =>
      expect(textsOf((await rest(`GET /filter/v2/messages/${inPath(chat)}`))[1])).toEqual(['hi']),
    );
    expect(await rest(`DELETE ${path}`, request('a'))).toEqual(answer(200));
    expect(await rest(`DELETE ${path}`, request('a'))).toEqual(answer(404));
    expect(await rest(`DELETE ${path}/all`, { requestId: 'r' })).toEqual(answer(200));
    expect((await rest(`GET /filter/v2/messages/${inPath(chat)}`))[0]).toBe(400);
  }
  expect(await light.rest(`POST ${path}`, request('a', 'b', 'c'))).toEqual(
    answer(503, like('maximum')),
  );
  expect((await light.rest('GET /filter/v2/messages/a'))[0]).toBe(400);
});

test('store', async () => {
  const [own, light] = [await startApi({}, { store: true }), await startApi()];
  const now = currentTimestamp();
  const hashes = [];
  for (const text of numbered(25)) {
    const { hash } = await own.node.publish({ ...message(text), timestamp: now + BigInt(text) });
    hashes.push(toHex(hash, { prefix: true }));
  }
  const peerAddr = `peerAddr=${inPath(own.node.addresses[0])}`;
  for (const [{ rest }, peer] of [
    [own, 'peerAddr='],
    [light, peerAddr],
  ]) {
    const get = (query) => rest(`GET /store/v3/messages?${peer}&${query}`);
    const found = async (query) =>
      (await get(query))[1].messages.map(({ messageHash }) => hashes.indexOf(messageHash));
    expect(await get('')).toEqual([
      200,
      {
        requestId: expect.any(String),
        statusCode: 200,
        statusDesc: 'OK',
        messages: hashes.slice(0, 20).map((messageHash) => ({ messageHash })),
        paginationCursor: hashes[19],
      },
    ]);
    expect(await found(`cursor=${hashes[22]}&pageSize=500`)).toEqual([23, 24]);
    expect(await found('ascending=False&pageSize=2')).toEqual([23, 24]);
    expect(await found(`startTime=${now + 3n}&endTime=${now + 4n}`)).toEqual([3, 4]);
    expect(await found(`hashes=${Array(999).fill(hashes[7])},${hashes[2].slice(2)}`)).toEqual([
      2, 7,
    ]);
    expect(await found('contentTopics=a,b')).toEqual([]);
    const [, page] = await get(
      `includeData=true&pageSize=1&pubsubTopic=${inPath(shard0)}&contentTopics=a,${inPath(chat)}`,
    );
    expect(page.messages).toMatchObject([
      { pubsubTopic: shard0, message: say('0', { timestamp: now }) },
    ]);
    for (const bad of [
      'pageSize=-1',
      'startTime=noon',
      'includeData=maybe',
      'hashes=ab',
      `cursor=${'0'.repeat(64)}`,
    ]) {
      expect(await get(bad)).toEqual([400, like(bad.split('=')[0])]);
    }
  }
  expect((await light.rest('GET /store/v3/messages'))[0]).toBe(412);
  await own.node.stop();
  expect((await light.rest(`GET /store/v3/messages?${peerAddr}`))[0]).toBe(500);
});

test('admin', async () => {
  const [{ node, rest }, other] = [await startApi({ restAdmin: true }), await startNode()];
  const get = async (path) => (await rest(`GET /admin/v1/${path}`))[1];
  expect(await rest('POST /admin/v1/peers', other.addresses)).toEqual(ok);
  await linked(node, other);
  const peer = {
    multiaddr: other.addresses[0],
    protocols: expect.arrayContaining(['/vac/waku/relay/2.0.0']),
    shards: [0],
    connected: 'Connected',
    agent: like(/^hagane\//),
    origin: 'UnknownOrigin',
  };
  await eventually(async () =>
    expect(await get('peers/mesh')).toEqual([{ shard: 0, peers: [peer] }]),
  );
  expect(await get(`peer/${other.peerId}`)).toEqual(peer);

  const { filter, connection, host } = await startClient(node);
  await filter.subscribe(connection, shard0, [chat]);
  expect(await get('filter/subscriptions')).toEqual([
    {
      peerId: String(host.libp2p.peerId),
      filterCriteria: [{ pubsubTopic: shard0, contentTopic: chat }],
    },
  ]);
  await eventually(async () => expect(await get('peers/connected')).toHaveLength(2));
  expect(await get('peers/service')).toEqual([peer]);
  expect(await get('peers/relay')).toEqual([{ shard: 0, peers: [peer] }]);
  expect(await get('peers/stats')).toMatchObject({
    Sum: { 'Total peers': 2 },
    'Relay peers': { 0: 1 },
  });

  await other.stop();
  await eventually(async () => expect(await get('peers/connected')).toHaveLength(1));
  expect(await rest('POST /admin/v1/peers', [peer.multiaddr])).toEqual([
    400,
    like('cannot connect'),
  ]);
});

test('a topic with a lone surrogate is a bad request', async () => {
  const { rest } = await startApi();
  const topic = '/app/1/\ud800/proto';
  for (const [request, body] of [
    ['POST /relay/v1/auto/messages', say('x', { contentTopic: topic })],
    ['POST /relay/v1/auto/subscriptions', [topic]],
    ['POST /filter/v2/subscriptions', { requestId: '1', contentFilters: [topic] }],
  ]) {
    expect(JSON.stringify(await rest(request, body))).toMatch(/^\[400,.*lone surrogate/);
  }
});
