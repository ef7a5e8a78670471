// The servers under load: a hagane node, or fastify doing no more than parse the body.
import { fastify } from 'fastify';
import { serveApi } from 'hagane/waku/api';
import { createNode } from 'hagane/waku/node';
import { expose } from '../waku/child.js';

/** The URL of each API. */
export type Urls = Record<'rpc' | 'rest', string>;

let accepted = 0;

const methods = {
  /** The messages that have been taken in, so that a refusal cannot pass for speed. */
  accepted: (): number => accepted,
  async bare(): Promise<Urls> {
    const server = fastify().post('*', (_, reply) => {
      accepted++;
      void reply.send('OK');
    });
    const url = await server.listen({ host: '127.0.0.1', port: 0 });
    return { rpc: url, rest: url };
  },
  /** It stores if it has a folder. */
  async hagane(dataDir: string | null): Promise<Urls> {
    const storing = dataDir === null ? { store: false } : { dataDir };
    const node = await createNode({ listenAddress: '127.0.0.1', tcpPort: 0, ...storing });
    node.onMessage(() => accepted++);
    const { rpcUrl = '', restUrl = '' } = await serveApi(node, { rpcPort: 0, restPort: 0 });
    return { rpc: rpcUrl, rest: restUrl };
  },
};

/** What the child process does. */
export type Servers = typeof methods;
expose(methods);
