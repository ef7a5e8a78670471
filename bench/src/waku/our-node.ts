// A hagane node.
import { createNode } from 'hagane/waku/node';
import { expose } from './child.js';
import { arrived, contentTopic, countArrival, nextPayload, pubsubTopic, until } from './traffic.js';

const node = await createNode({
  listenAddress: '127.0.0.1',
  tcpPort: 0,
  store: false,
  filterMaxPeersToServe: 2000,
});
node.onMessage(countArrival);

const methods = {
  arrived,
  address: (): string => node.addresses[0],
  async link(address: string): Promise<void> {
    await node.dial(address);
    await until(() => node.relayPeers(pubsubTopic).length > 0);
  },
  async send(count: number): Promise<void> {
    for (let i = 0; i < count; i++) {
      await node.publish({ contentTopic, payload: nextPayload() }, { pubsubTopic });
    }
  },
};

/** What both kinds of relay node do. */
export type RelayNode = typeof methods;
expose(methods);
