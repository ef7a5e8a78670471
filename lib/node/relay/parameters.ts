// Gossipsub as Waku runs it (29/WAKU2-CONFIG), with nwaku's scores.
import { StrictNoSign, type GossipsubOpts } from '@libp2p/gossipsub';
import { createTopicScoreParams } from '@libp2p/gossipsub/score';
import { sha256 } from '../../digest/algorithms.js';
import { fullMeshSize } from '../../waku/sharding.js';
import { keyOf } from '../seen.js';
import { maxTopicLength, maxTopics } from '../topics.js';

/** The protocol id of relay. */
export const relayProtocol = '/vac/waku/relay/2.0.0';

/** The scores of every topic. */
export const topicScores = createTopicScoreParams({
  topicWeight: 1,
  timeInMeshWeight: 0.01,
  timeInMeshQuantum: 1000,
  timeInMeshCap: 10,
  firstMessageDeliveriesWeight: 1,
  firstMessageDeliveriesDecay: 0.5,
  firstMessageDeliveriesCap: 10,
  // A quiet topic is no fault of the peers on it.
  meshMessageDeliveriesWeight: 0,
  meshFailurePenaltyWeight: 0,
  invalidMessageDeliveriesWeight: -100,
  invalidMessageDeliveriesDecay: 0.5,
});

/** Everything else. */
export const gossipParameters: Partial<GossipsubOpts> = {
  globalSignaturePolicy: StrictNoSign,
  msgIdFn: ({ data }) => sha256(data),
  msgIdToStrFn: keyOf,
  D: fullMeshSize,
  Dlo: 4,
  Dhi: 8,
  Dlazy: 6,
  Dout: 3,
  Dscore: 4,
  mcacheLength: 5,
  mcacheGossip: 3,
  heartbeatInterval: 1000,
  fanoutTTL: 60_000,
  pruneBackoff: 60_000,
  unsubcribeBackoff: 5000,
  gossipFactor: 0.25,
  floodPublish: true,
  fallbackToFloodsub: false,
  // Waku is gossipsub 1.1, which has no IDONTWANT.
  idontwantMinDataSize: Infinity,
  // The router decides on both.
  allowPublishToZeroTopicPeers: true,
  ignoreDuplicatePublishError: true,
  // Gossipsub charges 1 KiB a topic on top, and by default ignores a peer's shards past 1,008.
  maxTopicBytesPerPeer: maxTopics * (maxTopicLength + 1024),
  maxInboundDataLength: 8 * 1024 * 1024,
  maxOutboundBufferSize: 32 * 1024 * 1024,
  scoreThresholds: { gossipThreshold: -100, publishThreshold: -1000, graylistThreshold: -10_000 },
  scoreParams: {
    IPColocationFactorWeight: -50,
    IPColocationFactorThreshold: 5,
    IPColocationFactorWhitelist: new Set(['127.0.0.1', '::1']),
    behaviourPenaltyWeight: -10,
    behaviourPenaltyDecay: 0.986,
    decayInterval: 12_000,
    decayToZero: 0.01,
    retainScore: 600_000,
  },
};
