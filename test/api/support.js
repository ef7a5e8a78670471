// Nodes with APIs on free loopback ports, in this process or in their own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { serveApi } from 'hagane/waku/api';
import { isSafeNumber, parse, stringify } from 'lossless-json';
import { expect, onTestFinished } from 'vitest';
import { cli } from '../cli/support.js';
import { chat, eventually, startNode } from '../node/support.js';

export const base64 = (text) => Buffer.from(text).toString('base64');
export const say = (text, more) => ({ payload: base64(text), contentTopic: chat, ...more });
export const textsOf = (messages) => messages.map(({ payload }) => atob(payload));
export const inPath = encodeURIComponent;

const readNumber = (token) =>
  /^-?\d{16,}$/.test(token) || !isSafeNumber(token) ? BigInt(token) : Number(token);

/** One request, with any headers. A body that is not text or bytes goes as JSON. */
export async function send(url, { method = 'GET', headers, body } = {}) {
  const isRaw = body === undefined || typeof body === 'string' || Buffer.isBuffer(body);
  const bytes = isRaw ? body : stringify(body);
  const own = bytes !== undefined && {
    'content-type': 'application/json',
    'content-length': Buffer.byteLength(bytes),
  };
  const outgoing = request(url, { method, headers: { ...own, ...headers } }).end(bytes);
  const [response] = await once(outgoing, 'response');
  const text = Buffer.concat(await response.toArray()).toString();
  const isJson = text && response.headers['content-type'].startsWith('application/json');
  const value = isJson ? parse(text, null, readNumber) : text;
  return { status: response.statusCode, headers: response.headers, text, body: value };
}

function clientOf({ rpcUrl, restUrl }) {
  const post = (body, headers) => send(rpcUrl, { method: 'POST', body, headers });
  /** `name` is a method's without its `waku_v2_`. */
  const call = async (name, params) =>
    (await post({ jsonrpc: '2.0', id: 'id', method: name.replace('_', '_waku_v2_'), params })).body;
  return {
    post,
    async rpc(name, ...params) {
      const { result, error } = await call(name, params);
      expect(error).toBeUndefined();
      return result;
    },
    /** The code and message of a call that must fail, as one string. */
    async rpcError(name, ...params) {
      const { error } = await call(name, params);
      return `${error?.code} ${error?.message}`;
    },
    /** The status and body of a request such as `GET /info`. */
    async rest(line, body, headers) {
      const [method, path] = line.split(' ');
      const response = await send(restUrl + path, { method, body, headers });
      return [response.status, response.body];
    },
  };
}

/** A node in this process. */
export async function startApi(apiOptions, nodeOptions) {
  const node = await startNode(nodeOptions);
  const api = await serveApi(node, { rpcPort: 0, restPort: 0, ...apiOptions });
  onTestFinished(() => api.stop());
  return { node, api, ...clientOf(api) };
}

/** Flags that keep `hagane node` on free loopback ports. */
export const freePorts = [
  '--listen-address=127.0.0.1',
  '--tcp-port=0',
  '--rpc-port=0',
  '--rest-port=0',
];

/** `hagane node`, once it has printed its addresses. */
export async function startProcess(flags, options) {
  const child = spawn(process.execPath, [cli, 'node', ...flags], options);
  const closed = once(child, 'close');
  onTestFinished(() => (child.kill('SIGKILL'), closed));
  const printed = { stdout: '', stderr: '' };
  for (const name of Object.keys(printed))
    child[name].on('data', (text) => (printed[name] += text));
  await eventually(() => expect(printed.stdout || child.exitCode).not.toBeNull());
  expect(child.exitCode, printed.stderr).toBeNull();
  const after = (words) => new RegExp(`^${words} on (.*)$`, 'm').exec(printed.stdout)?.[1];
  const urls = { rpcUrl: after('JSON-RPC'), restUrl: after('REST'), metricsUrl: after('Metrics') };
  return { child, closed, printed, address: after('Listening'), ...urls, ...clientOf(urls) };
}
