// libp2p calls a WebSocket closed while its socket is still open: after an abort, because it uses
// a close code that may not be sent, and after a close, for as long as the peer does not answer.
import type { MessageStream } from '@libp2p/interface';

const farewellMs = 1000;
const closedState = 3;

interface WebSocketLike {
  readyState: number;
  addEventListener(type: 'close', listener: () => void): void;
  close(): void;
  /** Node's own WebSocket lacks it. */
  terminate?(): void;
}

function cut(socket: WebSocketLike): void {
  if (socket.terminate) socket.terminate();
  else socket.close();
}

async function untilClosed(socket: WebSocketLike): Promise<void> {
  if (socket.readyState === closedState) return;
  let deadline: NodeJS.Timeout | undefined;
  await new Promise<void>((resolve) => {
    socket.addEventListener('close', resolve);
    deadline = setTimeout(resolve, farewellMs);
  });
  clearTimeout(deadline);
  cut(socket);
}

/** If the connection is a WebSocket, makes its end the end of the socket too. */
export function closeWebSocketFully(connection: MessageStream): void {
  const { websocket } = connection as { websocket?: WebSocketLike };
  if (!websocket) return;
  connection.addEventListener('close', ({ error }) => {
    if (error) cut(websocket);
  });
  const close = connection.close.bind(connection);
  connection.close = async (options) => {
    await close(options);
    await untilClosed(websocket);
  };
}
