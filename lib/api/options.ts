// Every option of the APIs. Where nwaku has the same one, it has nwaku's name.
import { checkString } from '../errors.js';
import * as kinds from '../node/options/kinds.js';
import type { OptionSpec, Settings } from '../node/options/table.js';
import { payloadEncodings, type PayloadEncoding } from './json/bytes.js';

/** The API flags of `hagane node`, in camelCase. docs/api.md describes each. */
export interface ApiOptions {
  rpc?: boolean;
  rpcAddress?: string;
  rpcPort?: number;
  rpcAdmin?: boolean;
  rpcPrivate?: boolean;
  rpcPayloads?: PayloadEncoding;
  rpcAllowOrigin?: string | readonly string[];
  rest?: boolean;
  restAddress?: string;
  restPort?: number;
  restAdmin?: boolean;
  restAllowOrigin?: string | readonly string[];
  restRelayCacheCapacity?: number;
  pollCacheSize?: number | string;
  filternode?: string;
  lightpushnode?: string;
  metricsServer?: boolean;
  metricsServerAddress?: string;
  metricsServerPort?: number;
}

const origin: kinds.Kind<string> = {
  placeholder: 'origin',
  parse(name, value) {
    const text = checkString(name, value);
    const pattern = text.trim().toLowerCase().replace(/\/$/, '');
    if (/^([a-z-]+:\/\/)?[\w.:*?[\]-]+$/.test(pattern)) return pattern;
    throw kinds.invalidValue(name, 'an origin such as https://app.example or localhost:*', text);
  },
};

const origins = { kind: kinds.listOf(origin), fallback: [] };
const address = { kind: kinds.ipAddress, fallback: '127.0.0.1' };
const off = { kind: kinds.toggle, fallback: false };

/** The table behind `serveApi` and the API flags. */
export const apiOptions = {
  rpc: { kind: kinds.toggle, fallback: true, help: 'serve JSON-RPC' },
  rpcAddress: { ...address, help: 'address for JSON-RPC' },
  rpcPort: { kind: kinds.port, fallback: 8545, help: 'port for JSON-RPC' },
  rpcAdmin: { ...off, help: 'JSON-RPC methods that list and dial peers' },
  rpcPrivate: { ...off, help: 'JSON-RPC methods that take keys; on loopback only' },
  rpcPayloads: {
    kind: kinds.choice('encoding', payloadEncodings),
    fallback: 'auto',
    help: 'JSON-RPC payloads: base64, hex, or auto to read both and answer in base64',
  },
  rpcAllowOrigin: { ...origins, help: 'web pages that may call JSON-RPC, such as localhost:*' },
  rest: { kind: kinds.toggle, fallback: true, help: 'serve REST' },
  restAddress: { ...address, help: 'address for REST' },
  restPort: { kind: kinds.port, fallback: 8645, help: 'port for REST' },
  restAdmin: { ...off, help: 'REST routes that list and dial peers' },
  restAllowOrigin: { ...origins, help: 'web pages that may call REST, such as localhost:*' },
  restRelayCacheCapacity: {
    kind: kinds.integer(1, 10_000_000),
    fallback: 10_000,
    help: 'messages of a topic that wait for a poll, in either API',
  },
  pollCacheSize: {
    kind: kinds.size(1, 2 ** 36),
    fallback: '128MiB',
    help: 'memory for the messages of all topics that wait for a poll',
  },
  filternode: {
    kind: kinds.peerAddress,
    help: "a node for the APIs' filter calls (default: this one)",
  },
  lightpushnode: {
    kind: kinds.peerAddress,
    help: "a node for REST's lightpush calls (default: this one)",
  },
  metricsServer: { ...off, help: 'serve /metrics and /health on a port of their own as well' },
  metricsServerAddress: { ...address, help: 'address for the metrics server' },
  metricsServerPort: { kind: kinds.port, fallback: 8008, help: 'port for the metrics server' },
} satisfies Record<keyof ApiOptions, OptionSpec>;

/** The APIs' options, checked. */
export type ApiSettings = Settings<typeof apiOptions>;
