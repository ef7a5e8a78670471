// hagane/waku/node: a Waku node and a light client on libp2p.
export type { Counts } from './counters.js';
export { createNode, type Published, type WakuNode } from './node.js';
export type { NodeOptions } from './options/node-options.js';
export { createLightClient, type LightClient } from './client/client.js';
export type { Confirmation } from './client/confirm.js';
export type { Health } from './client/health.js';
export type { Gap, Subscription } from './client/inbox.js';
export type { ReceivedMessage } from './client/keys.js';
export type {
  HistoryQuery,
  LightClientOptions,
  SendOptions,
  SubscribeOptions,
} from './client/options.js';
export type { Sent } from './client/outbox.js';
export type { StoreEntry, StorePage, StoreQuery } from './store/query.js';
