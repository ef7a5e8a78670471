// Damaged JSON-RPC and REST requests: bodies, paths, query strings, and HTTP itself. The node would
// dial an address, so no request holds one.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { connect } from 'node:net';
import { toHex } from 'hagane/bytes';
import { currentTimestamp, publicKeyOf } from 'hagane/waku';
import { serveApi } from 'hagane/waku/api';
import { openapi } from '../../../dist/api/rest/openapi.js';
import { damagedJson, oddValue } from '../live/json.js';
import { chat, expectExit, host, ignore, inTime, shard, startSubject } from '../live/subject.js';
import { mutateBytes, mutateText } from '../mutate.js';

export const cases = 1200;

const secret = new Uint8Array(32).fill(7);
const [key, publicKey] = [secret, publicKeyOf(secret)].map((each) => toHex(each, { prefix: true }));
const filters = [{ contentTopic: chat }];

const anyMessage = (random) => ({
  payload: Buffer.from(random.bytes(7)).toString('base64'),
  contentTopic: chat,
  version: 0,
  timestamp: currentTimestamp(),
  meta: 'AQ==',
  ephemeral: false,
});

/** Sound parameters of the methods that take any, without their `waku_v2_`. */
const rpcCalls = (message, digest) => ({
  post_relay_v1_subscriptions: [[shard]],
  delete_relay_v1_subscriptions: [['other']],
  post_relay_v1_message: [shard, message],
  get_relay_v1_messages: { topic: shard },
  post_relay_v1_auto_subscriptions: [[chat]],
  delete_relay_v1_auto_subscriptions: [[chat]],
  post_relay_v1_auto_message: { message },
  get_relay_v1_auto_messages: [chat],
  post_filter_v1_subscription: [filters, shard],
  delete_filter_v1_subscription: [filters, shard],
  get_filter_v1_messages: [chat],
  get_store_v1_messages: [
    shard,
    filters,
    1.5,
    message.timestamp,
    { pageSize: 2, forward: true, cursor: { digest } },
  ],
  post_private_v1_symmetric_message: [shard, message, key],
  post_private_v1_asymmetric_message: [shard, message, publicKey],
  get_private_v1_symmetric_messages: [shard, key],
  get_private_v1_asymmetric_messages: [shard, key],
});

/** A sound body for each schema that a REST route takes. */
const restBodies = (message) => ({
  Message: message,
  PushRequest: { pubsubTopic: shard, message },
  FilterRequest: { requestId: 'id', contentFilters: [chat], pubsubTopic: shard },
  FilterRequestId: { requestId: 'id' },
});

const routes = Object.entries(openapi.paths)
  .flatMap(([path, all]) =>
    Object.entries(all).map(([method, route]) => ({ path, method, ...route })),
  )
  .filter(
    ({ operationId, parameters, requestBody }) =>
      operationId !== 'dial' && (requestBody || parameters.length > 0),
  );
const history = routes.find(({ operationId }) => operationId === 'history');

/** A part of a URL: sound, an odd value, or with damage to its text or its escapes. */
function inUrl(random, sound) {
  const escape = (text) => encodeURIComponent(text.toWellFormed().slice(0, 2000));
  if (!random.oneIn(4)) return escape(sound);
  return random.either(
    () => escape(oddValue(random).replaceAll('"', '')),
    () => escape(mutateText(random, sound, '/,.-0e')),
    () =>
      mutateText(random, escape(sound), '%&=+#[]fF0')
        .replace(/[^!-~]/g, '%ed%a0%80')
        .slice(0, 2000),
  );
}

function restRequest(random, hash) {
  const { path, method, requestBody } = random.oneIn(4) ? history : random.pick(routes);
  const values = { pubsubTopic: shard, contentTopic: chat, requestId: 'id', peerId: 'id' };
  let url = path.replace(/\{(\w+)\}/, (_, name) => inUrl(random, values[name]));
  if (path === history.path) {
    const query = Object.entries({
      includeData: 'true',
      pubsubTopic: shard,
      contentTopics: `${chat},${chat}`,
      hashes: hash,
      startTime: '1.5',
      endTime: String(currentTimestamp()),
      cursor: hash,
      ascending: 'no',
      pageSize: '2',
      constructor: '1',
    });
    const pairs = random.list(4, () => random.pick(query));
    url += `?${pairs.map(([name, value]) => `${name}=${inUrl(random, value)}`).join('&')}`;
  }
  if (!requestBody) return { method, path: url };
  const name = requestBody.content['application/json'].schema.$ref?.split('/').at(-1);
  const topics = [path.includes('/auto/') ? chat : '/waku/2/rs/0/1'];
  return {
    method,
    path: url,
    body: damagedJson(random, restBodies(anyMessage(random))[name] ?? topics),
  };
}

function rpcRequest(random, hash) {
  function call() {
    const [name, params] = random.pick(Object.entries(rpcCalls(anyMessage(random), hash)));
    return { jsonrpc: '2.0', id: 1, method: name.replace('_', '_waku_v2_'), params };
  }
  const value = random.oneIn(8) ? random.list(3, call) : call();
  return { method: 'post', path: '/', body: damagedJson(random, value) };
}

export async function start(random) {
  const node = await startSubject();
  const ports = { rpcAddress: host, rpcPort: 0, restAddress: host, restPort: 0 };
  const api = await serveApi(node, { ...ports, rpcPrivate: true, restAdmin: true });
  const [rpcPort, restPort] = [api.rpcUrl, api.restUrl].map((url) => Number(new URL(url).port));
  const published = await node.publish({ contentTopic: chat, payload: Uint8Array.of(1) });
  const hash = published.hash.toHex({ prefix: true });
  const agent = new Agent({ keepAlive: true });

  async function send(port, { method, path, body }) {
    const headers = body && { 'content-type': 'application/json', 'content-length': body.length };
    const outgoing = request({ host, port, agent, method, path, headers }).end(body);
    const [response] = await once(outgoing, 'response');
    return {
      status: response.statusCode,
      text: Buffer.concat(await response.toArray()).toString(),
    };
  }

  /** Damage to the request line, the headers or the chunks, and a client that leaves early. */
  async function sendRaw(port, { method, path, body = Buffer.alloc(0) }) {
    const text = Buffer.from(body.subarray(0, 1000)).toString('latin1');
    const rest = random.oneIn(2)
      ? `Content-Length: ${text.length}\r\n\r\n${text}`
      : `Transfer-Encoding: chunked\r\n\r\n${text.length.toString(16)}\r\n${text}\r\n0\r\n\r\n`;
    const head = `${method.toUpperCase()} ${path} HTTP/1.1\r\nHost: ${host}\r\nContent-Type: application/json\r\n`;
    const bytes = mutateBytes(random, Buffer.from(head + rest, 'latin1'));
    const isReset = random.oneIn(4);
    let answer = '';
    const socket = connect({ host, port })
      .on('error', ignore)
      .on('data', (chunk) => (answer += chunk));
    socket.write(bytes, () => (isReset ? socket.resetAndDestroy() : socket.end()));
    await new Promise((resolve) => socket.on('close', resolve));
    return { status: Number(answer.split(' ')[1] ?? 400), text: answer };
  }

  async function step() {
    // A case may have left it.
    node.subscribe(shard);
    const [port, make] = random.pick([
      [rpcPort, rpcRequest],
      [restPort, restRequest],
    ]);
    const [damaged, isRaw] = [make(random, hash), random.oneIn(10)];
    const shown = `${damaged.method} ${damaged.path} ${Buffer.from(damaged.body ?? '').toString('latin1', 0, 1000)}`;
    const { status, text } = await inTime(shown, (isRaw ? sendRaw : send)(port, damaged));
    assert(status !== 500 && !text.includes('"code":-32603'), `${shown} gave ${text}`);
    if (port === rpcPort && !isRaw && status !== 204) JSON.parse(text);
    return status === 200 && !text.includes('"error":');
  }

  async function finish() {
    node.subscribe(shard);
    const message = { payload: 'Z29vZA==', contentTopic: '/app/1/afterwards/proto' };
    const call = {
      jsonrpc: '2.0',
      id: 1,
      method: 'post_waku_v2_relay_v1_auto_message',
      params: [message],
    };
    await send(rpcPort, { method: 'post', path: '/', body: Buffer.from(JSON.stringify(call)) });
    const path = `${history.path}?includeData=true&contentTopics=${message.contentTopic}`;
    assert.match((await send(restPort, { method: 'get', path })).text, /"payload":"Z29vZA=="/);
    agent.destroy();
    await api.stop();
    await node.stop();
    expectExit();
  }

  return { step, finish };
}
