// Starts and stops a node's HTTP servers.
import type { FastifyInstance } from 'fastify';
import { invalidType } from '../errors.js';
import { stoppedError } from '../node/errors.js';
import { WakuNode } from '../node/node.js';
import { resolveOptions } from '../node/options/table.js';
import { refuseExposedKeys, warnOfExposure } from './exposure.js';
import { close, listen } from './http/lifetime.js';
import { createServer, sendText } from './http/server.js';
import { Metrics } from './metrics.js';
import { Operations } from './operations/operations.js';
import { apiOptions, type ApiOptions, type ApiSettings } from './options.js';
import { createRestServer } from './rest/server.js';
import { createRpcServer } from './rpc/server.js';

/** A node's running APIs. A URL is like `http://127.0.0.1:8545`, and absent if that server is off. */
export interface Api {
  readonly rpcUrl?: string;
  readonly restUrl?: string;
  readonly metricsUrl?: string;
  /** Gives requests two seconds to finish, and closes the ports. The node keeps running. */
  stop(): Promise<void>;
}

/** @internal `serveApi` for options that have been checked. */
export async function startApi(node: WakuNode, settings: ApiSettings): Promise<Api> {
  const { log, signal: nodeStopping } = node.parts.host;
  refuseExposedKeys(settings);
  if (nodeStopping.aborted) throw stoppedError();
  warnOfExposure(settings, log);

  const ended = new AbortController();
  const operations = new Operations(node, settings, ended.signal);
  const backend = { operations, metrics: new Metrics(operations, ended.signal) };
  const servers: FastifyInstance[] = [];
  let stopped: Promise<void> | undefined;
  const stop = (): Promise<void> =>
    (stopped ??= Promise.all(servers.map(close)).then(() => {
      ended.abort();
    }));

  async function open(
    name: 'rpc' | 'rest' | 'metricsServer',
    flag: string,
    create: () => FastifyInstance,
  ): Promise<string | undefined> {
    if (!settings[name]) return undefined;
    const server = create();
    servers.push(server);
    return listen(server, {
      host: settings[`${name}Address`],
      port: settings[`${name}Port`],
      flag,
    });
  }

  try {
    const metricsAccess = { address: settings.metricsServerAddress, origins: [] };
    const api = {
      rpcUrl: await open('rpc', '--rpc', () => createRpcServer(backend, settings)),
      restUrl: await open('rest', '--rest', () => createRestServer(backend, settings)),
      metricsUrl: await open('metricsServer', '--metrics-server', () =>
        createServer(backend, metricsAccess, sendText),
      ),
      stop,
    };
    if (node.parts.host.signal.aborted) throw stoppedError();
    nodeStopping.addEventListener('abort', () => void stop(), { signal: ended.signal });
    return api;
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Serves JSON-RPC and REST for a node, until `stop()` or until the node stops. */
export async function serveApi(node: WakuNode, options?: ApiOptions): Promise<Api> {
  if (!(node instanceof WakuNode)) throw invalidType('node', 'a node from createNode()', node);
  return startApi(node, resolveOptions(apiOptions, options));
}
