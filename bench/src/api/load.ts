// Publishes over bare sockets, so that the client costs far less than any server.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';

const connections = 16;
const shard = '/waku/2/rs/0/0';
const payload = randomBytes(1024).toString('base64');
let serial = 0;

/** Each message has its own timestamp, of 19 digits, so none is a duplicate. */
function request(api: 'rpc' | 'rest'): string {
  const timestamp = `${Date.now()}${String(serial++ % 1e6).padStart(6, '0')}`;
  const message = `{"payload":"${payload}","contentTopic":"/bench/1/load/proto","timestamp":${timestamp}}`;
  const [path, body] =
    api === 'rest'
      ? [`/relay/v1/messages/${encodeURIComponent(shard)}`, message]
      : [
          '/',
          `{"jsonrpc":"2.0","id":1,"method":"post_waku_v2_relay_v1_message","params":["${shard}",${message}]}`,
        ];
  return `POST ${path} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
}

/** Keeps one request in flight on each connection for a time. Resolves to the number answered. */
export async function publishFor(ms: number, api: 'rpc' | 'rest', url: string): Promise<number> {
  const end = performance.now() + ms;
  let answered = 0;
  async function lane(): Promise<void> {
    const socket = connect({ host: '127.0.0.1', port: Number(new URL(url).port), noDelay: true });
    // An answer is one short write, and so one read.
    socket.setEncoding('latin1').on('data', (answer: string) => {
      if (!/(\r\nOK|"result":true})$/.test(answer)) throw new Error(`a publish failed: ${answer}`);
      answered++;
      if (performance.now() < end) socket.write(request(api), 'latin1');
      else socket.end();
    });
    socket.write(request(api), 'latin1');
    await once(socket, 'close');
  }
  await Promise.all(Array.from({ length: connections }, lane));
  return answered;
}
