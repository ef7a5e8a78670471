import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { multiaddr } from '@multiformats/multiaddr';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { urlOf } from '../../dist/node/host/websocket.js';
import { eventually, linked, portOf, startNode } from './support.js';

const brokenFrame = Buffer.alloc(16, 0xff);
const ignore = () => undefined;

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
