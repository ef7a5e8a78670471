// Every option of a node. Where nwaku has the same one, it has nwaku's name.
import type { BytesLike } from '../../bytes/input.js';
import { maxClusterId } from '../../waku/pubsub-topic.js';
import { maxShardIndex } from '../../waku/relay-shards.js';
import { logFormats, logLevels, type LogFormat, type LogLevel } from '../log.js';
import { databaseUrl, retentionPolicy } from '../store/options.js';
import * as kinds from './kinds.js';
import type { OptionSpec, Settings } from './table.js';

/** The flags of `hagane node`, in camelCase. docs/node.md describes each. */
export interface NodeOptions {
  listenAddress?: string;
  tcpPort?: number;
  websocketSupport?: boolean;
  websocketPort?: number;
  clusterId?: number;
  numShardsInNetwork?: number;
  shard?: number | readonly number[];
  pubsubTopic?: string | readonly string[];
  staticnode?: string | readonly string[];
  standalone?: boolean;
  nodekey?: string | BytesLike;
  dataDir?: string;
  relay?: boolean;
  filter?: boolean;
  lightpush?: boolean;
  store?: boolean;
  storenode?: string;
  storeMessageDbUrl?: string;
  storeMessageRetentionPolicy?: string;
  maxMsgSize?: number | string;
  maxConnections?: number;
  requestBurst?: number;
  requestRate?: number;
  filterMaxPeersToServe?: number;
  filterMaxCriteria?: number;
  filterSubscriptionTimeout?: number;
  logLevel?: LogLevel;
  logFormat?: LogFormat;
}

/** Where WebSocket listens unless told. */
export const defaultWebsocketPort = 8000;
const count = kinds.integer(1, 1_000_000);

/** The table behind `createNode` and `hagane node`. */
export const nodeOptions = {
  listenAddress: { kind: kinds.ipAddress, fallback: '0.0.0.0', help: 'address to listen on' },
  tcpPort: { kind: kinds.port, fallback: 60_000, help: 'TCP port; 0 picks a free one' },
  websocketSupport: {
    kind: kinds.toggle,
    help: 'listen on WebSocket too, as js-waku needs (default: if its port is given)',
  },
  websocketPort: { kind: kinds.port, help: `WebSocket port (default: ${defaultWebsocketPort})` },
  clusterId: {
    kind: kinds.integer(0, maxClusterId),
    fallback: 0,
    help: 'the cluster; peers of another are dropped',
  },
  numShardsInNetwork: {
    kind: kinds.integer(1, maxShardIndex + 1),
    fallback: 1,
    help: 'shards that autosharding spreads content topics over',
  },
  shard: {
    kind: kinds.listOf(kinds.integer(0, maxShardIndex)),
    help: 'a shard to serve (default: all in the network)',
  },
  pubsubTopic: {
    kind: kinds.listOf(kinds.topic),
    fallback: [],
    help: 'a named topic to serve as well',
  },
  staticnode: {
    kind: kinds.listOf(kinds.peerAddress),
    fallback: [],
    help: 'a node to stay connected to',
  },
  standalone: {
    kind: kinds.toggle,
    help: 'accept messages while there is no relay peer (default: if no static node is given)',
  },
  nodekey: { kind: kinds.secretKey, help: 'secp256k1 key (default: kept in the data folder)' },
  dataDir: { kind: kinds.path, help: 'the data folder' },
  relay: { kind: kinds.toggle, fallback: true, help: 'gossip messages with other nodes' },
  filter: { kind: kinds.toggle, help: 'push messages to light clients (default: as relay)' },
  lightpush: { kind: kinds.toggle, help: 'publish for light clients (default: as relay)' },
  store: {
    kind: kinds.toggle,
    help: 'keep messages and serve their history (default: as relay, or if a database is given)',
  },
  storenode: { kind: kinds.peerAddress, help: 'a node to ask for history, in place of this one' },
  storeMessageDbUrl: {
    kind: databaseUrl,
    help: 'sqlite://FILE, sqlite://:memory: or postgres://… (default: SQLite in the data folder)',
  },
  storeMessageRetentionPolicy: {
    kind: retentionPolicy,
    fallback: 'time:172800',
    help: 'what to keep: time:SECONDS, capacity:MESSAGES, size:20GB, several joined by ; or none',
  },
  maxMsgSize: {
    kind: kinds.size(1, 2 * 1024 * 1024),
    fallback: '150KiB',
    help: 'longest encoded message',
  },
  maxConnections: { kind: count, fallback: 2000, help: 'most connections at once' },
  requestBurst: {
    kind: count,
    fallback: 2000,
    help: 'requests that a peer may send at once, to each service',
  },
  requestRate: { kind: count, fallback: 1000, help: 'requests a second after that' },
  filterMaxPeersToServe: { kind: count, fallback: 1000, help: 'most filter subscribers' },
  filterMaxCriteria: { kind: count, fallback: 1000, help: 'most topics of one subscriber' },
  filterSubscriptionTimeout: {
    kind: kinds.integer(1, 1_000_000, 'seconds'),
    fallback: 300,
    help: 'how long a subscription lasts without a ping',
  },
  logLevel: {
    kind: kinds.choice<LogLevel>('level', logLevels, { notice: 'info', none: 'silent' }),
    fallback: 'warn',
    help: logLevels.join(', '),
  },
  logFormat: {
    kind: kinds.choice('format', logFormats),
    help: 'text or json (default: text on a terminal)',
  },
} satisfies Record<keyof NodeOptions, OptionSpec>;

/** A node's options, checked. */
export type NodeSettings = Settings<typeof nodeOptions>;
