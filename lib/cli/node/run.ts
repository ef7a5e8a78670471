// hagane node
import { refuseExposedKeys } from '../../api/exposure.js';
import { apiOptions } from '../../api/options.js';
import { path } from '../../node/options/kinds.js';
import { nodeOptions } from '../../node/options/node-options.js';
import { parseFlags } from './flags.js';
import { gatherSettings } from './sources.js';

/** A command keeps its identity and says what it does; a library call does neither unasked. */
const nodeFlags = {
  configFile: { kind: path, help: 'a TOML file of these flags' },
  ...nodeOptions,
  dataDir: { ...nodeOptions.dataDir, fallback: './hagane-data' },
  logLevel: { ...nodeOptions.logLevel, fallback: 'info' },
};

/** Resolves at SIGINT or SIGTERM. npm passes on a Ctrl-C that we also get, so repeats are ignored. */
function stopSignal(): Promise<string> {
  return new Promise((resolve) => {
    process.on('SIGINT', resolve).on('SIGTERM', resolve);
  });
}

/** Runs a node and its APIs until it is told to stop. */
export async function runNode(args: string[]): Promise<void> {
  const flags = parseFlags({ Node: nodeFlags, APIs: apiOptions }, args);
  const { settings, strayVariables } = await gatherSettings({ ...nodeFlags, ...apiOptions }, flags);
  refuseExposedKeys(settings);
  const stopping = stopSignal();
  // Help and bad flags need not wait for libp2p and fastify to load.
  const { startNode } = await import('../../node/node.js');
  const { startApi } = await import('../../api/serve.js');
  const node = await startNode(settings);
  try {
    const { log } = node.parts.host;
    for (const variable of strayVariables) log.warn({ variable }, 'ignoring an unknown variable');
    const api = await startApi(node, settings);
    log.info({ peerId: node.peerId, clusterId: settings.clusterId }, 'the node has started');
    const urls = { 'JSON-RPC': api.rpcUrl, REST: api.restUrl, Metrics: api.metricsUrl };
    const lines = [
      ...node.addresses.map((address) => `Listening on ${address}`),
      ...Object.entries(urls).flatMap(([name, url]) => (url ? `${name} on ${url}` : [])),
    ];
    console.log(lines.join('\n'));
    log.info({ signal: await stopping }, 'stopping');
    await api.stop();
  } finally {
    await node.stop();
  }
}
