// libp2p's WebSocket transport, made to look after its sockets. Left alone, it lets a broken frame
// end the process, waits for ever on a client that says nothing, and leaves sockets open after a
// dial that is given up, an abort, or a close that the peer does not answer.
// This reaches into the transport, which is why its version is pinned.
import { once } from 'node:events';
import { isIPv6, type Server, type Socket } from 'node:net';
import type { AbortOptions, MultiaddrConnection, Transport, Upgrader } from '@libp2p/interface';
import { getNetConfig } from '@libp2p/utils';
import { webSockets, type WebSocketsComponents } from '@libp2p/websockets';
import type { Multiaddr } from '@multiformats/multiaddr';
import { WebSocket } from 'ws';

/** How long a client may be silent before its WebSocket has opened. */
const greetingMs = 10_000;
const farewellMs = 1000;

/** The URL that a WebSocket multiaddr stands for. */
export function urlOf(address: Multiaddr): string {
  const parts = new Map(address.getComponents().map(({ name, value }) => [name, value]));
  const host = parts.get('sni') ?? getNetConfig(address).host;
  const scheme = parts.has('wss') || parts.has('tls') ? 'wss' : 'ws';
  return `${scheme}://${isIPv6(host) ? `[${host}]` : host}:${parts.get('tcp') ?? ''}/`;
}

/** Always by `ws`: Node 20 has no WebSocket, and that of later versions cannot be cut. */
async function connect(address: Multiaddr, { signal }: AbortOptions): Promise<WebSocket> {
  signal?.throwIfAborted();
  const socket = new WebSocket(urlOf(address), { perMessageDeflate: false });
  socket.binaryType = 'arraybuffer';
  // Cutting a socket that has not opened is an error too.
  socket.on('error', () => undefined);
  try {
    await once(socket, 'open', { signal });
    return socket;
  } catch (error) {
    socket.terminate();
    throw error;
  }
}

async function untilClosed(socket: WebSocket): Promise<void> {
  if (socket.readyState === WebSocket.CLOSED) return;
  let deadline: NodeJS.Timeout | undefined;
  await new Promise((resolve) => {
    socket.once('close', resolve);
    deadline = setTimeout(resolve, farewellMs);
  });
  clearTimeout(deadline);
  socket.terminate();
}

/** Upgrades a connection, and makes its end, however that comes, the end of its socket. */
async function upgrade<Result>(
  connection: MultiaddrConnection,
  run: () => Promise<Result>,
): Promise<Result> {
  const { websocket } = connection as unknown as { websocket: WebSocket };
  websocket.on('error', (error) => {
    connection.abort(error);
  });
  connection.addEventListener('close', ({ error }) => {
    if (error) websocket.terminate();
  });
  const close = connection.close.bind(connection);
  connection.close = async (options) => {
    await close(options);
    await untilClosed(websocket);
  };
  try {
    return await run();
  } catch (error) {
    websocket.terminate();
    throw error;
  }
}

/** The transport calls only these two methods. */
function watchful(upgrader: Upgrader): Upgrader {
  const methods: Pick<Upgrader, 'upgradeInbound' | 'upgradeOutbound'> = {
    upgradeInbound: (connection, options) =>
      upgrade(connection, () => upgrader.upgradeInbound(connection, options)),
    upgradeOutbound: (connection, options) =>
      upgrade(connection, () => upgrader.upgradeOutbound(connection, options)),
  };
  return methods as Upgrader;
}

/** The listener learns of a socket only at its first byte. Returns a function that cuts them all. */
function watchSockets(server: Server): () => void {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
    // `ws` lifts this limit when it takes the socket over.
    socket.setTimeout(greetingMs, () => socket.destroy());
  });
  return () => {
    for (const socket of sockets) socket.destroy();
  };
}

/** For libp2p's `transports`. */
export function webSocketTransport(components: WebSocketsComponents): Transport {
  const transport = Object.assign(webSockets()(components), { _connect: connect });
  const dial = transport.dial.bind(transport);
  const createListener = transport.createListener.bind(transport);
  transport.dial = (address, options) =>
    dial(address, { ...options, upgrader: watchful(options.upgrader) });
  transport.createListener = (options) => {
    const listener = createListener({ ...options, upgrader: watchful(options.upgrader) });
    const cutSockets = watchSockets((listener as unknown as { server: Server }).server);
    const close = listener.close.bind(listener);
    listener.close = () => {
      cutSockets();
      return close();
    };
    return listener;
  };
  return transport;
}
