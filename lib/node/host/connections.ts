// What a connection is made of: Noise, then yamux or mplex, each with joined writes beneath it.
import type { ConnectionEncrypter, MessageStream, StreamMuxerFactory } from '@libp2p/interface';
import { mplex } from '@libp2p/mplex';
import { noise, type NoiseComponents } from '@libp2p/noise';
import { yamux } from '@libp2p/yamux';
import { libp2pCrypto } from '../../noise/index.js';
import { joinWrites } from './joined-writes.js';
import { lingerOnClose } from './tcp.js';

/** Open streams of one protocol on one connection: twice a burst of 1,000 requests. */
export const maxStreamsPerProtocol = 2048;
const maxStreams = 4 * maxStreamsPerProtocol;
/** Streams stop writing to a full connection, but a peer can still provoke control frames. */
const maxUnsentBytes = 32 * 1024 * 1024;

function prepareSocket(connection: MessageStream): void {
  joinWrites(connection);
  lingerOnClose(connection);
}

/** libp2p's Noise, on our primitives. */
export function encrypter(components: NoiseComponents): ConnectionEncrypter {
  const inner = noise({ crypto: libp2pCrypto })(components);
  return {
    protocol: inner.protocol,
    secureInbound(connection, options) {
      prepareSocket(connection);
      return inner.secureInbound(connection, options);
    },
    secureOutbound(connection, options) {
      prepareSocket(connection);
      return inner.secureOutbound(connection, options);
    },
  };
}

function overJoinedWrites(inner: StreamMuxerFactory): StreamMuxerFactory {
  return {
    protocol: inner.protocol,
    createStreamMuxer(connection) {
      // It would wait for an end that has come already, and its timer would hold the process.
      if (connection.status !== 'open') throw new Error('the connection ended in its handshake');
      joinWrites(connection);
      connection.maxWriteBufferLength = maxUnsentBytes;
      return inner.createStreamMuxer(connection);
    },
  };
}

// A client may send its burst before our side of the handshake has finished.
const shared = { maxEarlyStreams: maxStreamsPerProtocol };
const yamuxOptions = { ...shared, maxInboundStreams: maxStreams, maxOutboundStreams: maxStreams };
// By default mplex hangs up on a peer that opens more than 5 streams in a second.
const mplexOptions = { ...shared, disconnectThreshold: 2 * maxStreams };

/** yamux first; js-waku has only mplex. */
export const muxers = [
  (): StreamMuxerFactory => overJoinedWrites(yamux(yamuxOptions)()),
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- js-waku has nothing else
  (): StreamMuxerFactory => overJoinedWrites(mplex(mplexOptions)()),
];
