// Whether the node can do its job, in the shape of nwaku's report.
import type { NodeParts } from '../../node/assemble.js';
import type { FilterNode } from './filter-node.js';
import { countRelayPeers } from './peers.js';

/** Each entry of `protocolsHealth` is like `{ Relay: 'NOT_READY', desc: 'why' }`. */
export interface HealthReport {
  nodeHealth: 'READY' | 'NOT_READY';
  protocolsHealth: Record<string, string>[];
}

function entry(protocol: string, isMounted: boolean, fault?: string): Record<string, string> {
  if (!isMounted) return { [protocol]: 'NOT_MOUNTED' };
  return fault === undefined ? { [protocol]: 'READY' } : { [protocol]: 'NOT_READY', desc: fault };
}

/** A standalone node is ready without peers: nobody is waiting to hear from it. */
export function checkHealth(parts: NodeParts, filterNode?: FilterNode): HealthReport {
  const { standalone, hasLightpush, relay, filter, store } = parts;
  const alone = relay && countRelayPeers(parts) === 0 ? 'No connected peers' : undefined;
  const cutOff = standalone ? undefined : alone;
  const storeFault = store?.health.isHealthy === false ? store.health.reason : undefined;
  const fault = cutOff ?? storeFault ?? filterNode?.fault;
  return {
    nodeHealth: fault === undefined ? 'READY' : 'NOT_READY',
    protocolsHealth: [
      entry('Relay', !!relay, alone),
      entry('Lightpush', hasLightpush, cutOff ?? storeFault),
      entry('Filter', !!filter, cutOff),
      entry('Store', !!store, storeFault),
      entry('Filter Client', !!filterNode, filterNode?.fault),
    ],
  };
}
