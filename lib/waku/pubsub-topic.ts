// Pubsub topics: named ones and static shards.
import { checkInteger, checkString, invalidType } from '../errors.js';
import { invalidText } from './quote.js';

const namedTopicPrefix = '/waku/2/';
/** As the specification writes its named shards. On the wire that is another topic. */
const barePrefix = 'waku/2/';
/** How the topic of every static shard starts. */
export const shardTopicPrefix = '/waku/2/rs';
/** The topic of networks that predate sharding. */
export const defaultPubsubTopic = '/waku/2/default-waku/proto';
/** The topic that Waku v1 messages are taken to be on. */
export const bridgePubsubTopic = '/waku/1/default-waku/rlp';
/** Cluster ids have 16 bits. */
export const maxClusterId = 0xffff;

/** Whether the text claims to be a static shard, well-formed or not. */
export function hasShardPrefix(text: string): boolean {
  return text === shardTopicPrefix || text.startsWith(`${shardTopicPrefix}/`);
}

/** What both kinds of pubsub topic share: they print, compare and turn to JSON as their text. */
abstract class Topic {
  abstract toString(): string;

  /** Whether both have the same text. */
  equals(other: PubsubTopic): boolean {
    return other instanceof Topic && other.toString() === this.toString();
  }

  /** As `toString`. */
  toJSON(): string {
    return this.toString();
  }
}

/** `/waku/2/{name}`. */
export class NamedTopic extends Topic {
  readonly kind = 'named';
  readonly name: string;
  #prefix = namedTopicPrefix;

  constructor(name: string) {
    super();
    this.name = checkString('name', name);
    if (name === '' || hasShardPrefix(this.toString())) {
      const rule = 'a topic name must be neither empty nor that of a static shard';
      throw invalidText('ERR_HAGANE_NOT_WAKU_PUBSUB_TOPIC', rule, name);
    }
  }

  /** @internal One that prints without the slash in front. */
  static bare(name: string): NamedTopic {
    const topic = new NamedTopic(name);
    topic.#prefix = barePrefix;
    return topic;
  }

  /** The text that goes on the wire. */
  toString(): string {
    return this.#prefix + this.name;
  }
}

function parseIndex(part: string, text: string): number {
  if (/^\d+$/.test(part) && Number(part) <= 0xffff) return Number(part);
  throw invalidText('ERR_HAGANE_INVALID_NUMBER_FORMAT', 'only 2^16 numbers are allowed', text);
}

/** `/waku/2/rs/{clusterId}/{shard}`. As in go-waku, only `RelayShards` limits a shard to 1023. */
export class ShardTopic extends Topic {
  readonly kind = 'shard';
  readonly clusterId: number;
  readonly shard: number;

  constructor(clusterId: number, shard: number) {
    super();
    this.clusterId = checkInteger('clusterId', clusterId, 0, maxClusterId);
    this.shard = checkInteger('shard', shard, 0, 0xffff);
  }

  /** Reads the topic of a static shard. */
  static parse(text: string): ShardTopic {
    if (!hasShardPrefix(checkString('pubsubTopic', text))) {
      const rule = `must start with ${shardTopicPrefix}`;
      throw invalidText('ERR_HAGANE_INVALID_SHARDED_TOPIC_PREFIX', rule, text);
    }
    const parts = text.slice(shardTopicPrefix.length + 1).split('/', 3);
    if (parts.length !== 2) {
      const rule = `invalid topic structure: expected ${shardTopicPrefix}/{cluster}/{shard}`;
      throw invalidText('ERR_HAGANE_INVALID_STRUCTURE', rule, text);
    }
    const [cluster, shard] = parts;
    if (cluster === '') {
      throw invalidText('ERR_HAGANE_MISSING_CLUSTER_INDEX', 'missing shard_cluster_index', text);
    }
    if (shard === '') {
      throw invalidText('ERR_HAGANE_MISSING_SHARD_NUMBER', 'missing shard_number', text);
    }
    return new ShardTopic(parseIndex(cluster, text), parseIndex(shard, text));
  }

  /** The same topic, which must be a static shard. */
  static from(topic: PubsubTopic): ShardTopic {
    if (topic instanceof ShardTopic) return topic;
    if (!(topic instanceof NamedTopic)) throw invalidType('topic', 'a pubsub topic', topic);
    const rule = 'not a shard pubsub topic';
    throw invalidText('ERR_HAGANE_NOT_SHARD_PUBSUB_TOPIC', rule, String(topic));
  }

  /** The text that goes on the wire. */
  toString(): string {
    return `${shardTopicPrefix}/${this.clusterId}/${this.shard}`;
  }
}

/** Either kind of pubsub topic; `kind` tells which. */
export type PubsubTopic = NamedTopic | ShardTopic;

/** Reads a static shard or a named topic. */
export function parsePubsubTopic(text: string): PubsubTopic {
  if (hasShardPrefix(checkString('pubsubTopic', text))) return ShardTopic.parse(text);
  if (text.startsWith(namedTopicPrefix)) return new NamedTopic(text.slice(namedTopicPrefix.length));
  if (text.startsWith(barePrefix)) return NamedTopic.bare(text.slice(barePrefix.length));
  const rule = `not a waku pubsub topic: expected ${namedTopicPrefix} in front`;
  throw invalidText('ERR_HAGANE_NOT_WAKU_PUBSUB_TOPIC', rule, text);
}

/** The shard that the text names, if it names one. */
export function shardOf(text: string): ShardTopic | undefined {
  try {
    return hasShardPrefix(text) ? ShardTopic.parse(text) : undefined;
  } catch {
    return undefined;
  }
}
