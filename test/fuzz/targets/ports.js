// Damaged bytes on a node's TCP and WebSocket ports: before the handshake, after it on the wire,
// and inside the encryption, where the muxers read them.
import { once } from 'node:events';
import { connect } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { multiaddr } from '@multiformats/multiaddr';
import { muxers, startPeer } from '../live/peer.js';
import { framed, varint } from '../live/protobuf.js';
import {
  checkServes,
  expectExit,
  host,
  ignore,
  inTime,
  startSubject,
  until,
} from '../live/subject.js';
import { mutateBytes } from '../mutate.js';

export const cases = 150;

const lines = (...texts) => Buffer.concat(texts.map((text) => framed(Buffer.from(`${text}\n`))));
const u16 = (value) => Buffer.of(value >> 8, value & 255);
const noiseFrame = (bytes) => Buffer.concat([u16(bytes.length), bytes]);

const upgrade = Buffer.from(
  `GET / HTTP/1.1\r\nHost: ${host}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n` +
    `Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: ${'A'.repeat(22)}==\r\n\r\n`,
);

/** Mostly binary, otherwise of any kind. Its mask is zero. */
function webSocketFrame(random, bytes) {
  const kind = random.oneIn(4) ? random.pick([0x81, 0x02, 0x80, 0x88, 0x89, 0x8a, 0xc2]) : 0x82;
  const length = bytes.length < 126 ? [0x80 | bytes.length] : [0xfe, ...u16(bytes.length)];
  return Buffer.concat([Buffer.of(kind, ...length, 0, 0, 0, 0), bytes]);
}

/** What a client sends first, piece by piece. */
function opening(random, isWebSocket) {
  const pieces = [
    lines('/multistream/1.0.0', random.pick(['/noise', '/noise', '/noise', 'ls', '/tls/1.0.0'])),
    noiseFrame(random.bytes(32)),
    noiseFrame(random.bytes(random.length(200))),
  ];
  return isWebSocket ? [upgrade, ...pieces.map((each) => webSocketFrame(random, each))] : pieces;
}

/** A frame of each muxer, of any type, for a stream that may or may not exist. */
const muxerFrames = {
  yamux(random, body) {
    const header = Buffer.of(0, random.below(5), 0, random.below(16), ...Array(8).fill(0));
    header.writeUInt32BE(random.below(12), 4);
    header.writeUInt32BE(random.oneIn(4) ? random.pick([0, 2 ** 32 - 1]) : body.length, 8);
    return header[1] === 0 ? Buffer.concat([header, body]) : header;
  },
  mplex: (random, body) => Buffer.concat([varint(random.below(64)), framed(body)]),
};

export async function start(random) {
  const node = await startSubject();
  const sometimesDamaged = (bytes) => (random.oneIn(2) ? mutateBytes(random, bytes) : bytes);

  /** Whether the node answered. It must hang up when the client has. */
  async function damageOpening() {
    const which = random.below(2);
    const pieces = opening(random, which === 1).map(sometimesDamaged);
    const [count, isReset] = [1 + random.below(pieces.length + 1), random.oneIn(4)];
    const port = Number(node.addresses[which].split('/')[4]);
    const socket = connect({ host, port, noDelay: true }).on('error', ignore).resume();
    const closed = new Promise((resolve) => socket.on('close', resolve));
    await once(socket, 'connect');
    for (const piece of pieces.slice(0, count)) {
      socket.write(piece);
      // One turn for the node to read it, and one for its answer to arrive.
      await nextTurn();
      await nextTurn();
    }
    if (isReset && !socket.destroyed) socket.resetAndDestroy();
    else socket.end();
    await inTime('the node to close a socket', closed);
    return socket.bytesRead > 0;
  }

  async function damageConnection() {
    const [name, which] = [random.pick(Object.keys(muxers)), random.below(2)];
    const peer = await startPeer(muxers[name]);
    const connection = await peer.dial(multiaddr(node.addresses[which]));
    const { socket = connection.maConn.websocket._socket } = connection.maConn;
    const isOnWire = random.oneIn(4);
    const frames = random.list(12, () => {
      const body = random.pick([lines('/multistream/1.0.0', '/ipfs/ping/1.0.0'), random.bytes(32)]);
      if (!isOnWire) return muxerFrames[name](random, sometimesDamaged(body));
      return which === 1 ? webSocketFrame(random, noiseFrame(body)) : noiseFrame(body);
    });
    const bytes = sometimesDamaged(Buffer.concat(frames));
    if (isOnWire) socket.write(bytes);
    else connection.muxer.maConn.send(bytes);
    await nextTurn();
    await nextTurn();
    if (random.oneIn(2)) socket.destroy();
    else socket.end();
    await until('the node to drop a peer that has left', () => node.peers.length === 0);
    await peer.stop();
    return false;
  }

  return {
    step: () => (random.oneIn(8) ? damageConnection() : damageOpening()),
    async finish() {
      await checkServes(node.addresses);
      await node.stop();
      expectExit();
    },
  };
}
