// hagane node
import { nodeOptions } from '../../node/options/node-options.js';
import { flagOf, resolveOptions } from '../../node/options/table.js';
import { parseFlags } from './flags.js';

/** A command keeps its identity and says what it does; a library call does neither unasked. */
const flags = {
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

/** Runs a node until it is told to stop. */
export async function runNode(args: string[]): Promise<void> {
  const settings = resolveOptions(flags, parseFlags(flags, args), flagOf);
  const stopping = stopSignal();
  // Help and bad flags need not wait for libp2p to load.
  const { startNode } = await import('../../node/node.js');
  const node = await startNode(settings);
  const { log } = node.parts.host;
  log.info({ peerId: node.peerId, clusterId: settings.clusterId }, 'the node has started');
  console.log(node.addresses.map((address) => `Listening on ${address}`).join('\n'));
  log.info({ signal: await stopping }, 'stopping');
  await node.stop();
}
