// hagane/waku/node: a Waku node on libp2p.
export type { Counts } from './counters.js';
export { createNode, type Published, type WakuNode } from './node.js';
export type { NodeOptions } from './options/node-options.js';
