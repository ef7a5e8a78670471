// Puts a node together from its settings, and starts it.
import { isIPv6 } from 'node:net';
import { join } from 'node:path';
import { withCode } from '../errors.js';
import { ShardTopic } from '../waku/pubsub-topic.js';
import { Counters } from './counters.js';
import { asError } from './errors.js';
import { FilterClient, type PushListener } from './filter/client.js';
import { FilterService } from './filter/service.js';
import { Host } from './host/host.js';
import { stayConnected } from './host/redial.js';
import { loadIdentity } from './identity.js';
import { serveLightpush } from './lightpush/service.js';
import { createLog } from './log.js';
import { Metadata, type PeerMetadata } from './metadata/metadata.js';
import { defaultWebsocketPort, type NodeSettings } from './options/node-options.js';
import { Pipeline } from './pipeline.js';
import { Relay } from './relay/relay.js';
import { Router } from './router.js';
import type { DatabaseAddress } from './store/options.js';
import { serveStore } from './store/service.js';
import { Store } from './store/store.js';

/** The inside of a running node. */
export interface NodeParts {
  settings: NodeSettings;
  /** Two settings whose defaults follow from others. */
  standalone: boolean;
  hasLightpush: boolean;
  host: Host;
  pipeline: Pipeline;
  router: Router;
  metadata: Metadata;
  relay: Relay | undefined;
  filter: FilterService | undefined;
  store: Store | undefined;
  /** For subscribing at other nodes. What they push goes to `pushListeners`. */
  filterClient: FilterClient;
  pushListeners: Set<PushListener>;
}

function listenAddresses(settings: NodeSettings): string[] {
  const { listenAddress, tcpPort, websocketPort } = settings;
  const { websocketSupport = websocketPort !== undefined } = settings;
  const base = `/${isIPv6(listenAddress) ? 'ip6' : 'ip4'}/${listenAddress}/tcp`;
  const webSocket = `${base}/${websocketPort ?? defaultWebsocketPort}/ws`;
  return [`${base}/${tcpPort}`, ...(websocketSupport ? [webSocket] : [])];
}

function initialTopics(settings: NodeSettings): string[] {
  const { clusterId, numShardsInNetwork, pubsubTopic } = settings;
  const shards = settings.shard ?? Array.from({ length: numShardsInNetwork }, (_, shard) => shard);
  return [...shards.map((shard) => new ShardTopic(clusterId, shard).toString()), ...pubsubTopic];
}

/** Where the node keeps messages, if it does. */
function storeAddress(settings: NodeSettings): DatabaseAddress | undefined {
  const { storeMessageDbUrl: given, dataDir } = settings;
  const { store = settings.relay || given !== undefined } = settings;
  if (!store) return undefined;
  if (given) return given;
  if (dataDir === undefined) return { driver: 'memory' };
  return { driver: 'sqlite', path: join(dataDir, 'store.sqlite3') };
}

/** libp2p reports a failed listener as a page of text, with the system's error somewhere in it. */
function explainStartFailure(error: unknown): Error {
  const failure = asError(error);
  const match = /listen (E[A-Z]+): (.*)/.exec(failure.message);
  if (match) {
    return Object.assign(new Error(`cannot listen: ${match[2]}`, { cause: error }), {
      code: match[1],
    });
  }
  if (failure.name !== 'UnsupportedListenAddressesError') return failure;
  const reason = failure.message.split('\n').find((line) => line.trim().startsWith('/'));
  const message = `cannot listen on ${reason?.trim() ?? 'the given address'}`;
  return withCode('ERR_HAGANE_CANNOT_LISTEN', new Error(message, { cause: error }));
}

/** Starts a node. If that fails, nothing is left running. */
export async function assemble(settings: NodeSettings): Promise<NodeParts> {
  const { clusterId, staticnode, standalone = staticnode.length === 0 } = settings;
  const { filter: hasFilter = settings.relay, lightpush: hasLightpush = settings.relay } = settings;
  const log = createLog(settings.logLevel, settings.logFormat);
  const counters = new Counters();
  const pipeline = new Pipeline(settings.maxMsgSize, { counters, log });
  const relay = settings.relay ? new Relay(pipeline) : undefined;
  const sharding = { clusterId, shardCount: settings.numShardsInNetwork };
  const router = new Router({ pipeline, relay, counters, sharding, standalone });
  const host = await Host.create({
    log,
    counters,
    privateKey: await loadIdentity(settings.nodekey, settings.dataDir),
    listen: listenAddresses(settings),
    maxConnections: settings.maxConnections,
    services: relay && { relay: relay.service },
  });

  let store: Store | undefined;
  try {
    const address = storeAddress(settings);
    const retention = settings.storeMessageRetentionPolicy;
    store = address && (await Store.open({ address, retention, counters, log }));
    if (store) {
      pipeline.join(store);
      await serveStore(host, store, settings);
    }
    const hasShards = settings.relay || hasFilter || hasLightpush || store !== undefined;
    const describe = (): PeerMetadata => ({ clusterId, shards: hasShards ? router.shards : [] });
    const metadata = await Metadata.mount(host, describe);
    relay?.mount(host);
    const filter = hasFilter ? await FilterService.mount(host, settings) : undefined;
    if (filter) pipeline.join(filter);
    if (hasLightpush) await serveLightpush(host, { router, pipeline }, settings);
    const pushListeners = new Set<PushListener>();
    const filterClient = await FilterClient.mount(host, (envelope, from) => {
      for (const listener of pushListeners) listener(envelope, from);
    });

    await host.libp2p.start();
    for (const topic of initialTopics(settings)) router.subscribe(topic);
    for (const address of staticnode) void stayConnected(host, address);
    store?.start();
    return {
      settings,
      standalone,
      hasLightpush,
      host,
      pipeline,
      router,
      metadata,
      relay,
      filter,
      store,
      filterClient,
      pushListeners,
    };
  } catch (error) {
    await host.stop();
    await store?.close();
    throw explainStartFailure(error);
  }
}
