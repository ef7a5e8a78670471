// What the admin methods say of peers.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Peer } from '@libp2p/interface';
import type { NodeParts } from '../../node/assemble.js';
import { shardOf } from '../../waku/pubsub-topic.js';

/** A peer that never answers the metadata request must not hold up the list. */
const metadataWaitMs = 250;

/** A peer, in the words of nwaku's REST API. */
export interface PeerInfo {
  multiaddr: string;
  protocols: string[];
  shards: readonly number[];
  connected: 'Connected' | 'CanConnect';
  agent: string;
  origin: 'Static' | 'UnknownOrigin';
}

/** The peers by their id. */
export type Peers = ReadonlyMap<string, PeerInfo>;

async function describePeer(parts: NodeParts, peer: Peer, late: Promise<void>): Promise<PeerInfo> {
  const { host, metadata, settings } = parts;
  const suffix = `/p2p/${peer.id.toString()}`;
  const connection = host.libp2p.getConnections(peer.id).at(0);
  // The port of an inbound connection cannot be dialled.
  const dialled = connection?.direction === 'outbound' ? connection.remoteAddr : undefined;
  const address = String(
    dialled ?? peer.addresses.at(0)?.multiaddr ?? connection?.remoteAddr ?? '',
  );
  const multiaddr = address.endsWith(suffix) ? address : address + suffix;
  const said = connection && (await Promise.race([metadata.of(connection), late]));
  const isStatic = settings.staticnode
    .map(String)
    .some((each) => each.endsWith(suffix) || each + suffix === multiaddr);
  return {
    multiaddr,
    protocols: peer.protocols,
    shards: said ? said.shards : [],
    connected: connection ? 'Connected' : 'CanConnect',
    agent: new TextDecoder().decode(peer.metadata.get('AgentVersion')),
    origin: isStatic ? 'Static' : 'UnknownOrigin',
  };
}

/** Those that are connected, and those that left within the last minute or so. */
export async function listPeers(parts: NodeParts): Promise<Peers> {
  const { peerStore, peerId } = parts.host.libp2p;
  const peers = (await peerStore.all()).filter(({ id }) => !id.equals(peerId));
  const late = sleep(metadataWaitMs, undefined, { ref: false });
  const infos = await Promise.all(peers.map((peer) => describePeer(parts, peer, late)));
  return new Map(peers.map(({ id }, i) => [id.toString(), infos[i]]));
}

/** The protocols by which a peer serves others. */
export function servicesOf({ protocols }: PeerInfo): string[] {
  return protocols.filter((id) => /^\/vac\/waku\/(?!metadata\/|filter-push\/)/.test(id));
}

/** For each shard that the node serves, the peers that `idsOn` names. */
export function peersByShard(
  { router }: NodeParts,
  peers: Peers,
  idsOn: (pubsubTopic: string) => string[],
): { shard: number; peers: PeerInfo[] }[] {
  return router.topics.flatMap((topic) => {
    const shard = shardOf(topic)?.shard;
    if (shard === undefined) return [];
    return { shard, peers: idsOn(topic).flatMap((id) => peers.get(id) ?? []) };
  });
}

/** The peers that the node would publish to, on any of its topics. */
export function countRelayPeers({ router, relay }: NodeParts): number {
  return new Set(router.topics.flatMap((topic) => relay?.peersOn(topic) ?? [])).size;
}
