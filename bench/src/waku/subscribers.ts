// Filter subscribers that only count, each with an identity and a connection of its own.
import { multiaddr } from '@multiformats/multiaddr';
import { Counters } from '../../../dist/node/counters.js';
import { FilterClient } from '../../../dist/node/filter/client.js';
import { pushProtocol } from '../../../dist/node/filter/codec.js';
import { Host } from '../../../dist/node/host/host.js';
import { createLog } from '../../../dist/node/log.js';
import { readFrames } from '../../../dist/node/requests/frames.js';
import { expose } from './child.js';
import { arrived, countArrival, payloadLength, pubsubTopic } from './traffic.js';

const shared = { log: createLog('silent'), counters: new Counters() };

function countPush(body: Uint8Array): boolean {
  if (body.length > payloadLength) countArrival();
  return true;
}

async function add(address: string, topic: string | null): Promise<void> {
  const host = await Host.create(shared);
  const client = await FilterClient.mount(host, countArrival);
  // Counting frames undecoded keeps the subscribers from being the limit.
  await host.libp2p.handle(
    pushProtocol,
    (stream, connection) => readFrames({ stream, connection }, 2 * payloadLength, countPush),
    { force: true },
  );
  await host.libp2p.start();
  const connection = await host.libp2p.dial(multiaddr(address));
  if (topic !== null) await client.subscribe(connection, pubsubTopic, [topic]);
}

const methods = {
  arrived,
  /** One subscriber for each topic. With null it only connects. */
  async add(address: string, topics: (string | null)[]): Promise<void> {
    for (let at = 0; at < topics.length; at += 10) {
      await Promise.all(topics.slice(at, at + 10).map((topic) => add(address, topic)));
    }
  },
};

export type Subscribers = typeof methods;
expose(methods);
