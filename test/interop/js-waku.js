// js-waku nodes that know no peers of their own and can dial nothing but loopback.
import '../../dist/node/host/polyfills.js';
import { wakuGossipSub, wakuRelay } from '@waku/relay';
import { createLibp2pAndUpdateOptions, createLightNode, WakuNode } from '@waku/sdk';

function isolated(networkConfig, services) {
  return {
    networkConfig,
    defaultBootstrap: false,
    discovery: { dns: false, peerExchange: false, peerCache: false },
    libp2p: {
      services,
      filterMultiaddrs: false,
      hideWebSocketInfo: true,
      connectionGater: {
        denyDialMultiaddr: (address) => !address.toString().startsWith('/ip4/127.0.0.1/'),
      },
    },
  };
}

/** A light node of @waku/sdk. */
export function startLightNode(networkConfig) {
  return createLightNode(isolated(networkConfig));
}

/** A node of @waku/relay on one static shard, listening on WebSocket. */
export async function startRelayNode(clusterId, pubsubTopic) {
  const options = isolated({ clusterId }, { pubsub: wakuGossipSub() });
  options.libp2p.addresses = { listen: ['/ip4/127.0.0.1/tcp/0/ws'] };
  const libp2p = await createLibp2pAndUpdateOptions(options);
  const node = new WakuNode(options, libp2p, {}, wakuRelay([pubsubTopic])(libp2p));
  await node.start();
  return node;
}
