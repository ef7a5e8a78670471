// Stock libp2p that encodes a push once and writes it to each subscriber by itself.
import '../../../dist/node/host/polyfills.js';
import { noise } from '@libp2p/noise';
import { tcp } from '@libp2p/tcp';
import { yamux } from '@libp2p/yamux';
import type { Stream } from '@libp2p/interface';
import { currentTimestamp, encodeMessage } from 'hagane/waku';
import { createLibp2p } from 'libp2p';
import { messagePush, pushProtocol } from '../../../dist/node/filter/codec.js';
import { toFrame } from '../../../dist/node/requests/frames.js';
import { expose } from './child.js';
import { contentTopic, nextPayload, pubsubTopic, until } from './traffic.js';

const libp2p = await createLibp2p({
  addresses: { listen: ['/ip4/127.0.0.1/tcp/0'] },
  transports: [tcp()],
  connectionEncrypters: [noise()],
  streamMuxers: [yamux()],
  connectionManager: { inboundConnectionThreshold: 100 },
});
let streams: Stream[] = [];

const methods = {
  address: (): string => libp2p.getMultiaddrs()[0].toString(),
  async open(subscribers: number): Promise<void> {
    await until(() => libp2p.getConnections().length === subscribers);
    streams = await Promise.all(
      libp2p.getConnections().map((each) => each.newStream(pushProtocol)),
    );
  },
  send(count: number): void {
    for (let i = 0; i < count; i++) {
      const message = encodeMessage({
        contentTopic,
        payload: nextPayload(),
        timestamp: currentTimestamp(),
      });
      const frame = toFrame(messagePush.encode({ message, pubsubTopic }));
      for (const stream of streams) stream.send(frame);
    }
  },
};

export type PlainSender = typeof methods;
expose(methods);
