// A libp2p peer that speaks bytes, and the ways in which it breaks a stream.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { identify } from '@libp2p/identify';
import { mplex } from '@libp2p/mplex';
import { noise } from '@libp2p/noise';
import { tcp } from '@libp2p/tcp';
import { yamux } from '@libp2p/yamux';
import { libp2pCrypto } from 'hagane/noise';
import { createLibp2p } from 'libp2p';
import { webSocketTransport } from '../../../dist/node/host/websocket.js';
import { inChunks, mutateBytes } from '../mutate.js';
import { damaged, framed } from './protobuf.js';
import { ignore } from './subject.js';

export const muxers = {
  yamux: yamux({ enableKeepAlive: false }),
  mplex: mplex({ disconnectThreshold: 100_000 }),
};

export function startPeer(muxer, listen = []) {
  return createLibp2p({
    addresses: { listen },
    transports: [tcp(), webSocketTransport],
    connectionEncrypters: [noise({ crypto: libp2pCrypto })],
    streamMuxers: [muxer],
    connectionManager: { inboundConnectionThreshold: 100_000 },
    services: { identify: identify() },
  });
}

/** All that comes on a stream until it ends, however it does. */
export async function readAll(stream) {
  const chunks = [];
  try {
    for await (const chunk of stream) chunks.push(chunk.subarray());
  } catch {
    // A reset ends it too.
  }
  return Buffer.concat(chunks);
}

/** A frame of this message, damaged inside, in its length, or by being cut short. */
export function damagedFrame(random, message) {
  const frame = framed(damaged(random, message));
  if (random.oneIn(8)) return frame.subarray(0, random.below(frame.length));
  return random.oneIn(8) ? mutateBytes(random, frame) : frame;
}

/** Sends in pieces, and then ends the stream: mostly by closing it, sometimes by a reset. */
export async function sendAndEnd(random, stream, bytes) {
  const chunks = [];
  for await (const chunk of inChunks(random, bytes)) chunks.push(chunk);
  const pauseAt = random.below(chunks.length + 1);
  const end = random.below(10);
  try {
    for (const [index, chunk] of chunks.entries()) {
      if (index === pauseAt) await nextTurn();
      stream.send(chunk);
    }
    if (end === 0) await nextTurn();
    if (end < 2) stream.abort(new Error('reset'));
    else stream.close().catch(ignore);
  } catch (error) {
    // The other side has refused it already.
    stream.abort(error);
  }
}
