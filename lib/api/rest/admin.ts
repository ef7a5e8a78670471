// The routes of --rest-admin.
import { Refusal, Status } from '../../node/requests/status.js';
import { quote } from '../../waku/quote.js';
import type { Operations } from '../operations/operations.js';
import { listPeers, peersByShard, servicesOf, type PeerInfo } from '../operations/peers.js';
import type { Handlers } from './handlers.js';

type ByShard = ReturnType<typeof peersByShard>;

const isConnected = (peer: PeerInfo): boolean => peer.connected === 'Connected';

function tally(words: string[], zeros: string[] = []): Record<string, number> {
  const counts = new Map(zeros.map((word) => [word, 0]));
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return Object.fromEntries(counts);
}

function countByShard(shards: ByShard, totalName: string): Record<string, number> {
  const counts = Object.fromEntries(shards.map(({ shard, peers }) => [shard, peers.length]));
  return { ...counts, [totalName]: new Set(shards.flatMap(({ peers }) => peers)).size };
}

/** Handlers that list and dial peers. */
export function adminHandlers(operations: Operations): Handlers {
  const { parts } = operations.node;
  const all = async (): Promise<PeerInfo[]> => [...(await listPeers(parts)).values()];
  const inRelay = (topic: string): string[] => parts.relay?.peersOn(topic) ?? [];
  const inMesh = (topic: string): string[] => parts.relay?.meshPeersOn(topic) ?? [];

  async function services(): Promise<PeerInfo[]> {
    const peers = (await all()).map((peer) => ({ ...peer, protocols: servicesOf(peer) }));
    return peers.filter(({ protocols }) => protocols.length > 0);
  }

  async function stats(): Promise<object> {
    const byId = await listPeers(parts);
    const peers = [...byId.values()];
    const states = ['Connected', 'NotConnected', 'CannotConnect', 'CanConnect'];
    return {
      Sum: { 'Total peers': peers.length },
      'By Connectedness': tally(
        peers.map(({ connected }) => connected),
        states,
      ),
      'Relay peers': countByShard(peersByShard(parts, byId, inRelay), 'Total relay peers'),
      'Mesh peers': countByShard(peersByShard(parts, byId, inMesh), 'Total mesh peers'),
      'By Protocols': tally(peers.flatMap(servicesOf)),
    };
  }

  return {
    peers: { run: all },
    connectedPeers: { run: async () => (await all()).filter(isConnected) },
    servicePeers: { run: services },
    relayPeers: { run: async () => peersByShard(parts, await listPeers(parts), inRelay) },
    meshPeers: { run: async () => peersByShard(parts, await listPeers(parts), inMesh) },
    peerStats: { run: stats },
    peer: {
      async run({ params }) {
        const peer = (await listPeers(parts)).get(params.peerId);
        if (peer) return peer;
        throw new Refusal(Status.notFound, `there is no peer ${quote(params.peerId)}`);
      },
    },
    dial: {
      run: ({ body }) => operations.dial(body as string[]),
      statusOf: () => Status.badRequest,
    },
    subscribers: {
      run() {
        if (parts.filter) return parts.filter.subscriptions;
        throw new Refusal(Status.badRequest, 'filter is off; start the node with --filter');
      },
    },
  };
}
