// nwaku's options for what this node lacks, so that they are not taken for misspellings.
import { withCode } from '../../errors.js';

/** Each feature's options. After `=` comes the value that asks for what we do anyway. */
const lackedFeatures = {
  RLN: `rln-relay=false rln-relay-dynamic=false rln-relay-cred-path rln-relay-cred-password
    rln-relay-eth-client-address rln-relay-eth-contract-address rln-relay-eth-private-key
    rln-relay-chain-id rln-relay-user-message-limit rln-relay-epoch-sec rln-relay-membership-index
    rln-relay-tree-path`,
  'network presets, which need RLN and discovery': 'preset',
  'discv5 discovery': `discv5-discovery=false discv5-udp-port discv5-bootstrap-node
    discv5-enr-auto-update=false discv5-table-ip-limit discv5-bucket-ip-limit discv5-bits-per-hop`,
  'DNS discovery': 'dns-discovery=false dns-discovery-url dns-discovery-name-server',
  'a choice of name server': 'dns-addrs=true dns-addrs-name-server',
  'peer exchange': 'peer-exchange=false peer-exchange-node relay-peer-exchange=false',
  rendezvous: 'rendezvous=false',
  mix: 'mix=false mixkey mixnode',
  'NAT traversal': 'nat=none relay-client=false',
  'announced addresses': 'ext-multiaddr ext-multiaddr-only=false dns4-domain-name',
  'TLS for WebSocket': `websocket-secure-support=false websocket-secure-key-path
    websocket-secure-cert-path`,
  'the legacy store': 'legacy-store=false',
  'store sync': `store-sync=false store-sync-interval store-sync-range store-sync-relay-jitter
    store-resume=false`,
  'database tuning': `store-message-db-vacuum=false store-message-db-migration=true
    store-max-num-db-connections`,
  'a lasting peer store': 'peer-persistence=false peer-store-capacity',
  'connection quotas (see --max-connections)': `max-relay-peers relay-service-ratio
    ip-colocation-limit=0 relay-shard-manager=false`,
  'a switch for pings, which are always on': 'keep-alive=true',
  'rate limits by protocol (see --request-rate)': 'rate-limit',
  'signed shards': 'protected-shard protected-topic',
  'shards chosen by content topic (see --shard)': 'content-topic',
  'delivery checks in the node': 'reliability=false',
  'metrics in the log': 'metrics-logging=false',
  'shifted ports': 'ports-shift=0',
  'a custom agent string': 'agent-string',
};

/** An option of nwaku's that we lack. */
export interface LackedOption {
  /** In kebab case. */
  key: string;
  feature: string;
  harmlessValue?: string;
}

/** All of them. */
export const lackedOptions = Object.entries(lackedFeatures).flatMap(([feature, options]) =>
  options.split(/\s+/).map((option): LackedOption => {
    const [key, harmlessValue] = option.split('=');
    return { key, feature, harmlessValue };
  }),
);

/** Throws, unless the value turns the feature off or is empty. It may be a secret, and is not shown. */
export function checkLacked(
  { feature, harmlessValue }: LackedOption,
  name: string,
  value: unknown,
): void {
  const word = String(value).trim().toLowerCase();
  if (word === harmlessValue || word === '') return;
  const message = `${name} is nwaku's option for ${feature}; hagane lacks that, so remove it`;
  throw withCode('ERR_HAGANE_UNSUPPORTED_OPTION', new Error(message));
}
