import { connect } from 'node:net';
import { serveApi } from 'hagane/waku/api';
import { expect, test } from 'vitest';
import { refuseExposedKeys, warnOfExposure } from '../../dist/api/exposure.js';
import { createServer, sendText } from '../../dist/api/http/server.js';
import { chat, eventually, message, shard0, startNode } from '../node/support.js';
import { inPath, send, startApi } from './support.js';

const poll = `/relay/v1/messages/${inPath(shard0)}`;
const version = { jsonrpc: '2.0', id: 1, method: 'get_waku_v2_debug_v1_version' };

test('private and admin methods are off, and name their flag', async () => {
  const { rpcError, rest } = await startApi();
  expect(await rpcError('get_private_v1_symmetric_key')).toMatch(/^-32601 .*--rpc-private$/);
  expect(await rpcError('post_admin_v1_peers', [])).toMatch(/^-32601 .*--rpc-admin$/);
  expect(await rest('GET /admin/v1/peers')).toEqual([404, expect.stringContaining('--rest-admin')]);
});

test('beyond loopback, keys are refused and the rest is warned of', () => {
  for (const [address, isExposed] of [
    ['127.0.1.1', false],
    ['0:0:0:0:0:0:0:1', false],
    ['::ffff:127.0.0.1', false],
    ['0.0.0.0', true],
    ['::', true],
    ['192.0.2.1', true],
  ]) {
    const settings = {
      rpc: true,
      rpcPrivate: true,
      rpcAddress: address,
      rest: true,
      restAddress: address,
    };
    const warned = [];
    warnOfExposure(settings, { warn: (_, text) => warned.push(text.split(' ')[0]) });
    expect(warned).toEqual(isExposed ? ['JSON-RPC', 'REST'] : []);
    if (isExposed) expect(() => refuseExposedKeys(settings)).toThrow('must be a loopback address');
    else refuseExposedKeys(settings);
  }
});

test('a web page cannot call either API, or drain a cache', async () => {
  const { node, post, rest } = await startApi();
  await node.publish(message('kept'));
  for (const headers of [
    { origin: 'https://page.example' },
    { origin: 'http://localhost:3000' },
    { origin: 'null' },
    { host: 'page.example:8645' },
    { host: '127.0.0.1.page.example' },
    { 'sec-fetch-site': 'cross-site' },
  ]) {
    expect((await rest(`GET ${poll}`, undefined, headers))[0]).toBe(403);
    expect((await rest('GET /store/v3/messages', undefined, headers))[0]).toBe(403);
    expect(await post(version, headers)).toMatchObject({
      status: 403,
      body: { error: { code: -32600 } },
    });
  }
  expect((await post(version, { 'content-type': 'text/plain' })).status).toBe(415);
  expect(node.counters().rejected).toEqual({ foreign_origin: 12, foreign_host: 6 });
  expect(
    (await post(version, { host: '[::1]:9', 'content-type': 'Application/JSON; charset=utf-8' }))
      .status,
  ).toBe(200);
  expect(await rest(`GET ${poll}`, undefined, { host: 'LocalHost:9' })).toMatchObject([
    200,
    [{ contentTopic: chat }],
  ]);
});

test('a health check without a Host gets in, whatever came before it', async () => {
  const { api, rest } = await startApi();
  await rest('GET /info');
  const socket = connect(new URL(api.restUrl).port, '127.0.0.1');
  socket.write('GET /health HTTP/1.0\r\n\r\n');
  expect((await socket.toArray()).join('')).toMatch(/^HTTP\/1.1 200/);
});

test('a flag lets an origin in, on its own API only', async () => {
  const { api, post } = await startApi({
    restAllowOrigin: ['localhost:*', 'https://App.example/'],
  });
  for (const [origin, status] of [
    ['http://localhost:3000', 200],
    ['https://app.example', 200],
    ['http://app.example', 403],
    ['https://app-example', 403],
    ['https://app.example.org', 403],
  ]) {
    for (const method of ['OPTIONS', 'GET']) {
      const response = await send(`${api.restUrl}/info`, { method, headers: { origin } });
      expect(response.status, origin).toBe(status);
      expect(response.headers['access-control-allow-origin']).toBe(
        status === 200 ? origin : undefined,
      );
    }
    expect((await post(version, { origin })).text).toContain('--rpc-allow-origin');
  }
});

test('a body over the limit is refused before it is sent', async () => {
  const { post, rest } = await startApi();
  const headers = { 'content-length': 2 ** 24 + 1 };
  const refusal = 'a body must have at most 16777216 bytes';
  expect(await post('[', headers)).toMatchObject({
    status: 413,
    body: { error: { message: refusal } },
  });
  expect(await rest(`POST ${poll}`, '[', headers)).toEqual([413, refusal]);
});

test('headers and body share the 30 s that a request has', async () => {
  const { parts } = await startNode();
  const access = { address: '127.0.0.1', origins: [] };
  const { server } = createServer({ operations: { node: { parts } } }, access, sendText);
  // Node gives the whole request the larger of the two.
  expect([server.headersTimeout, server.requestTimeout]).toEqual([30_000, 30_000]);
});

test('stop() answers a request in progress, and a failed start leaves no port open', async () => {
  const { node, api, rest } = await startApi();
  const [rpcPort, restPort] = [api.rpcUrl, api.restUrl].map((url) => Number(new URL(url).port));
  let finish;
  node.parts.pipeline.join({
    deliver() {},
    commit: () => new Promise((resolve) => (finish = resolve)),
  });
  const pending = rest(`POST ${poll}`, { payload: 'AA==', contentTopic: chat });
  await eventually(() => expect(finish).toBeDefined());
  const stopping = api.stop();
  finish();
  expect(await pending).toEqual([200, 'OK']);
  await stopping;

  await expect(serveApi(node, { rpcPort, restPort: rpcPort })).rejects.toMatchObject({
    code: 'EADDRINUSE',
    message: expect.stringContaining('--rest-port'),
  });
  await serveApi(node, { rpcPort, restPort });
  await eventually(async () => expect((await rest('GET /info'))[0]).toBe(200));
  await node.stop();
  await eventually(() => expect(rest('GET /info')).rejects.toThrow('ECONNREFUSED'));
  await expect(serveApi(node, { rpcPort: 0, restPort: 0 })).rejects.toThrow('stopped');
});

test('serveApi checks its arguments', async () => {
  const node = await startNode();
  await expect(serveApi({})).rejects.toThrow('node must be a node from createNode()');
  await expect(serveApi(node, { rpcPort: -1 })).rejects.toThrow('rpcPort must be');
  await expect(serveApi(node, { rpcPrivate: true, rpcAddress: '192.0.2.1' })).rejects.toThrow(
    'loopback',
  );
});
