import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import { createServer as createTlsServer } from 'node:tls';
import { promisify } from 'node:util';
import { multiaddr } from '@multiformats/multiaddr';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { urlOf } from '../../dist/node/host/websocket.js';
import { root, temporaryFolder } from '../support/process.js';
import { eventually, linked, portOf, startNode } from './support.js';

const brokenFrame = Buffer.alloc(16, 0xff);
const ignore = () => undefined;
const folder = temporaryFolder();

/** The multiaddr of a server that is about to listen. */
async function addressOf(server) {
  onTestFinished(() => server.close());
  await once(server, 'listening');
  return `/ip4/127.0.0.1/tcp/${server.address().port}/ws`;
}

const webSocketServer = () => new WebSocketServer({ host: '127.0.0.1', port: 0 });

// An error that nobody handles, which would end a node's process, fails these tests.
test('a broken frame from a client costs only its connection', async () => {
  const node = await startNode({ websocketPort: 0 });
  const client = new WebSocket(`ws://127.0.0.1:${portOf(node.addresses[1])}`).on('error', ignore);
  await once(client, 'open');
  client._socket.write(brokenFrame);
  await new Promise((resolve) => client.on('close', resolve));
  await linked(node, await startNode({ staticnode: node.addresses[1] }));
});

test('a broken frame from a server fails only the dial', async () => {
  const server = webSocketServer();
  const address = await addressOf(server);
  server.on('connection', (peer) => peer.once('message', () => peer._socket.write(brokenFrame)));
  const node = await startNode();
  await expect(node.dial(address)).rejects.toMatchObject({ code: 'ERR_HAGANE_DIAL_FAILED' });
});

test('a client that says nothing has a time limit, and does not hold up stop()', async () => {
  const node = await startNode({ websocketPort: 0 });
  const listeners = node.parts.host.libp2p.components.transportManager.getListeners();
  const { server } = listeners.find((listener) => listener.wsServer);
  const accept = async () => {
    const client = connect(portOf(node.addresses[1]), '127.0.0.1').on('error', ignore);
    const closed = new Promise((resolve) => client.on('close', resolve));
    const [socket] = await once(server, 'connection');
    return { socket, closed };
  };
  const [first, second] = [await accept(), await accept()];
  expect(first.socket.timeout).toBe(10_000);
  first.socket.setTimeout(1);
  await first.closed;
  await node.stop();
  await second.closed;
});

test('a WebSocket that has opened is free of that limit', async () => {
  const node = await startNode({ websocketPort: 0 });
  await linked(node, await startNode({ staticnode: node.addresses[1] }));
  const [connection] = node.parts.host.libp2p.getConnections();
  expect(connection.maConn.websocket._socket.timeout).toBe(0);
});

test.each([
  ['HTTP', () => createServer((socket) => socket.resume()).listen(0, '127.0.0.1'), 'data'],
  ['libp2p', webSocketServer, 'message'],
])('stop() ends a dial to a server that gives no answer in %s', async (_, listen, greeting) => {
  const server = listen();
  const address = await addressOf(server);
  const events = [];
  server.on('connection', (peer) => {
    peer.on('error', ignore);
    for (const name of [greeting, 'close']) peer.once(name, () => events.push(name));
  });
  const node = await startNode({ staticnode: address });
  await eventually(() => expect(events).toEqual([greeting]));
  await node.stop();
  await eventually(() => expect(events).toEqual([greeting, 'close']));
});

test.each([
  ['/ip4/127.0.0.1/tcp/80/ws', 'ws://127.0.0.1:80/'],
  ['/ip6/::1/tcp/8000/wss', 'wss://[::1]:8000/'],
  ['/dns4/localhost/tcp/443/tls/ws', 'wss://localhost:443/'],
  ['/ip4/127.0.0.1/tcp/443/tls/sni/localhost/ws', 'wss://localhost:443/'],
])('%s is %s', (address, url) => {
  expect(urlOf(multiaddr(address))).toBe(url);
});

/** A new key and a self-signed certificate for 127.0.0.1, or nothing without OpenSSL. */
function makeCertificate() {
  const command =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test ' +
    '-addext subjectAltName=IP:127.0.0.1 -keyout key -out cert';
  if (spawnSync('openssl', command.split(' '), { cwd: folder }).status !== 0) return undefined;
  return { key: readFileSync(join(folder, 'key')), cert: readFileSync(join(folder, 'cert')) };
}

test.for(['wss', 'tls/ws'])(
  '/%s reaches a node behind a TLS proxy, but only with a trusted certificate',
  async (form, { skip }) => {
    const identity = makeCertificate();
    skip(!identity, 'needs the openssl command');
    const behind = await startNode({ websocketPort: 0 });
    const proxy = createTlsServer(identity, (near) => {
      pipeline(near, connect(portOf(behind.addresses[1]), '127.0.0.1'), near, ignore);
    });
    const address = (await addressOf(proxy.listen(0, '127.0.0.1'))).replace(/ws$/, form);
    const node = await startNode();
    await expect(node.dial(address)).rejects.toThrow(/cannot connect.*self.signed certificate/);

    // Node reads the certificates that it trusts only as it starts.
    const source = `
      import { createLightClient } from 'hagane/waku/node';
      const client = await createLightClient({ peers: process.argv[1] });
      await client.send({ contentTopic: '/a/1/b/c', payload: Buffer.from('secure') });
      await client.stop();`;
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: join(folder, 'cert') };
    const args = ['--input-type=module', '-e', source, address];
    await promisify(execFile)(process.execPath, args, { cwd: root, env, timeout: 100_000 });
    expect(behind.heard).toEqual(['secure']);
  },
);
