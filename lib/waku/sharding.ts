// Autosharding: from a content topic to the shard that carries it.
import { asDataView } from '../bytes/memory.js';
import { sha256 } from '../digest/algorithms.js';
import { checkInteger, checkOptions } from '../errors.js';
import { ContentTopic, parseContentTopic } from './content-topic.js';
import { ShardTopic } from './pubsub-topic.js';
import { maxShardIndex } from './relay-shards.js';

/** A network's layout. What is left out is as in the public network. */
export interface Sharding {
  clusterId?: number;
  shardCount?: number;
}

/** The cluster of the public Waku Network. */
export const publicClusterId = 1;
/** Its shards, for generation 0. */
export const publicShardCount = 8;
/** The number of mesh peers that a relay keeps for each topic. */
export const fullMeshSize = 6;

/** The pubsub topic that carries a content topic, such as `/waku/2/rs/1/3`. */
export function autoShard(contentTopic: ContentTopic | string, sharding?: Sharding): string {
  const { clusterId = publicClusterId, shardCount = publicShardCount } = checkOptions(sharding);
  const count = BigInt(checkInteger('shardCount', shardCount, 1, maxShardIndex + 1));
  const { application, version } =
    contentTopic instanceof ContentTopic ? contentTopic : parseContentTopic(contentTopic);
  // The specification takes the whole hash, but every implementation only its last 8 bytes.
  const tail = asDataView(sha256.text(application + version)).getBigUint64(24);
  return new ShardTopic(clusterId, Number(tail % count)).toString();
}
