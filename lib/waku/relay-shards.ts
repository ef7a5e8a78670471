// A node's shards, and their two encodings in an ENR.
import { asBytes, type BytesLike } from '../bytes/input.js';
import { asDataView } from '../bytes/memory.js';
import { checkInteger, describe, invalidLength, withCode } from '../errors.js';
import { checkList, checkStrings } from './lists.js';
import { hasShardPrefix, maxClusterId, shardOf, ShardTopic } from './pubsub-topic.js';

/** The last shard of a cluster. */
export const maxShardIndex = 1023;
const maxListedShards = 255;
const listHeaderLength = 3;
const bitVectorLength = 130;

function checkShard(shard: unknown): number {
  const isInteger = typeof shard === 'number' && Number.isInteger(shard);
  if (isInteger && shard >= 0 && shard <= maxShardIndex) return shard;
  const message = `invalid shard: expected 0 to ${maxShardIndex}; got ${describe(shard)}`;
  throw withCode('ERR_HAGANE_INVALID_SHARD', new RangeError(message));
}

/** Stands in for the ids of a bit vector with none set, which only that encoding allows. */
const noShards: readonly number[] = [];

/** A set of shards in one cluster. */
export class RelayShards {
  readonly clusterId: number;
  /** Ascending, each once. */
  readonly shardIds: readonly number[];

  constructor(clusterId: number, shardIds: Iterable<number>) {
    this.clusterId = checkInteger('clusterId', clusterId, 0, maxClusterId);
    const ids = new Set(checkList('shardIds', shardIds, checkShard));
    if (ids.size === 0 && shardIds !== noShards) {
      const message = 'invalid shard count: expected at least one shard; got none';
      throw withCode('ERR_HAGANE_INVALID_SHARD_COUNT', new RangeError(message));
    }
    this.shardIds = Object.freeze([...ids].sort((a, b) => a - b));
  }

  /** One set for each cluster that the topics name, in ascending order. Named topics are skipped. */
  static fromTopics(topics: Iterable<string>): RelayShards[] {
    const clusters = new Map<number, number[]>();
    for (const text of checkStrings('topics', topics).filter(hasShardPrefix)) {
      const { clusterId, shard } = ShardTopic.parse(text);
      if (!clusters.get(clusterId)?.push(shard)) clusters.set(clusterId, [shard]);
    }
    const sets = [...clusters].map(([clusterId, ids]) => new RelayShards(clusterId, ids));
    return sets.sort((a, b) => a.clusterId - b.clusterId);
  }

  /** Reads an ENR's `rs` value. */
  static fromShardList(bytes: BytesLike): RelayShards {
    const list = asBytes(bytes, 'bytes');
    const count = list.at(2) ?? 0;
    const length = listHeaderLength + 2 * count;
    if (list.length !== length) {
      throw invalidLength(`a list of ${count} shards`, `${length} bytes`, list.length);
    }
    const view = asDataView(list);
    const ids = Array.from({ length: count }, (_, i) => view.getUint16(listHeaderLength + 2 * i));
    return new RelayShards(view.getUint16(0), ids);
  }

  /** Reads an ENR's `rsv` value, in the bit order of nwaku and go-waku. It may hold no shard. */
  static fromBitVector(bytes: BytesLike): RelayShards {
    const vector = asBytes(bytes, 'bytes');
    if (vector.length !== bitVectorLength) {
      const message = `invalid data: expected ${bitVectorLength} bytes; got ${vector.length}`;
      throw withCode('ERR_HAGANE_EXPECTED_130_BYTES', new RangeError(message));
    }
    const ids: number[] = [];
    for (let id = 0; id <= maxShardIndex; id++) {
      if (vector[2 + (id >> 3)] & (1 << (id & 7))) ids.push(id);
    }
    return new RelayShards(asDataView(vector).getUint16(0), ids.length > 0 ? ids : noShards);
  }

  /** The pubsub topic of each shard. */
  topics(): ShardTopic[] {
    return this.shardIds.map((shard) => new ShardTopic(this.clusterId, shard));
  }

  /** Whether this shard of this cluster is among them. */
  contains(clusterId: number, shard: number): boolean {
    return clusterId === this.clusterId && this.shardIds.includes(shard);
  }

  /** False for whatever is not a static shard. */
  containsTopic(topic: ShardTopic | string): boolean {
    const parsed = typeof topic === 'string' ? shardOf(topic) : topic;
    return parsed instanceof ShardTopic && this.contains(parsed.clusterId, parsed.shard);
  }

  /** The `rs` value, which an ENR uses for fewer than 64 shards. */
  toShardList(): Uint8Array {
    const count = this.shardIds.length;
    if (count > maxListedShards) {
      const message = `too many shards: a list holds at most ${maxListedShards}; got ${count}`;
      throw withCode('ERR_HAGANE_TOO_MANY_SHARDS', new RangeError(message));
    }
    const list = this.#startWithCluster(listHeaderLength + 2 * count);
    list[2] = count;
    const view = asDataView(list);
    for (const [i, id] of this.shardIds.entries()) view.setUint16(listHeaderLength + 2 * i, id);
    return list;
  }

  /** The `rsv` value, for 64 shards or more. */
  toBitVector(): Uint8Array {
    const vector = this.#startWithCluster(bitVectorLength);
    for (const id of this.shardIds) vector[2 + (id >> 3)] |= 1 << (id & 7);
    return vector;
  }

  /** With go-waku's names. */
  toJSON(): { clusterID: number; shardIDs: readonly number[] } {
    return { clusterID: this.clusterId, shardIDs: this.shardIds };
  }

  #startWithCluster(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    asDataView(bytes).setUint16(0, this.clusterId);
    return bytes;
  }
}
