// hagane/waku/api: JSON-RPC, REST, health and metrics for a node.
export type { ApiOptions } from './options.js';
export { serveApi, type Api } from './serve.js';
