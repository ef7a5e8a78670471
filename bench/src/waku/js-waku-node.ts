// A node of @waku/relay, set up as in the interoperability tests.
import { expose } from './child.js';
import type { RelayNode } from './our-node.js';
import { arrived, contentTopic, countArrival, nextPayload, pubsubTopic, until } from './traffic.js';

interface JsWaku {
  libp2p: { getMultiaddrs(): { toString(): string }[] };
  dial(address: string, protocols: string[]): Promise<unknown>;
  createEncoder(topic: object): object;
  createDecoder(topic: object): object;
  relay: {
    getMeshPeers(topic: string): string[];
    subscribe(decoder: object, listener: () => void): unknown;
    send(encoder: object, message: { payload: Uint8Array }): Promise<unknown>;
  };
}

const setUp = new URL('../../../test/interop/js-waku.js', import.meta.url);
const { startRelayNode } = (await import(setUp.href)) as {
  startRelayNode: (clusterId: number, pubsubTopic: string) => Promise<JsWaku>;
};
const node = await startRelayNode(0, pubsubTopic);
const topic = { contentTopic, shardId: 0 };
const encoder = node.createEncoder(topic);
node.relay.subscribe(node.createDecoder(topic), countArrival);

expose({
  arrived,
  address: () => node.libp2p.getMultiaddrs()[0].toString(),
  async link(address) {
    await node.dial(address, ['relay']);
    await until(() => node.relay.getMeshPeers(pubsubTopic).length > 0);
  },
  async send(count) {
    for (let i = 0; i < count; i++) await node.relay.send(encoder, { payload: nextPayload() });
  },
} satisfies RelayNode);
