// libp2p destroys a socket as soon as it has written its last byte. Whatever the peer sends next,
// a window update for instance, is answered with a reset, which costs it all that it has not read.
// This reaches into the transport, which is why its version is pinned.
import { once } from 'node:events';
import { Socket } from 'node:net';
import type { AbortOptions, MessageStream } from '@libp2p/interface';

interface TcpConnection {
  socket?: unknown;
  sendClose?(options?: AbortOptions): Promise<void>;
}

/** If the connection is plain TCP, makes its `close` wait until the peer has closed too. */
export function lingerOnClose(connection: MessageStream): void {
  const inside = connection as TcpConnection;
  const { socket } = inside;
  if (!(socket instanceof Socket)) return;
  inside.sendClose = async (options) => {
    if (socket.destroyed) return;
    // An answer to what still comes could not be written, and would abort the connection.
    socket.removeAllListeners('data').resume().end();
    await once(socket, 'close', { signal: options?.signal });
  };
}
