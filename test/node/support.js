// Nodes and clients on loopback, each stopped when its test ends.
import { identify } from '@libp2p/identify';
import { mplex } from '@libp2p/mplex';
import { noise } from '@libp2p/noise';
import { tcp } from '@libp2p/tcp';
import { lpStream } from '@libp2p/utils';
import { multiaddr } from '@multiformats/multiaddr';
import { utf8 } from 'hagane/bytes';
import { currentTimestamp, Envelope } from 'hagane/waku';
import { createNode } from 'hagane/waku/node';
import { createLibp2p } from 'libp2p';
import { expect, onTestFinished, vi } from 'vitest';
import { Counters } from '../../dist/node/counters.js';
import { FilterClient } from '../../dist/node/filter/client.js';
import { Host } from '../../dist/node/host/host.js';
import { createLog } from '../../dist/node/log.js';
import { Metadata } from '../../dist/node/metadata/metadata.js';

export const shard0 = '/waku/2/rs/0/0';
export const chat = '/app/1/chat/proto';
export const loopback = { listenAddress: '127.0.0.1', tcpPort: 0, logLevel: 'silent' };

/** Waits until `check` stops throwing. */
export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 5 });

export const textOf = ({ payload }) => Buffer.from(payload).toString();
export const portOf = (address) => Number(address.split('/')[4]);
export const numbered = (count) => Array.from({ length: count }, (_, i) => String(i));

export function message(text, contentTopic = chat) {
  return { payload: utf8(text), contentTopic, timestamp: currentTimestamp() };
}

export const envelope = (text, pubsubTopic = shard0) => new Envelope(pubsubTopic, message(text));

/** A node whose `heard` lists the text of each message. It has a store only if given a place. */
export async function startNode(options) {
  const store = Boolean(options?.dataDir ?? options?.storeMessageDbUrl);
  const node = await createNode({ ...loopback, store, ...options });
  onTestFinished(() => node.stop());
  const heard = [];
  node.onMessage((each) => heard.push(textOf(each.message)));
  return Object.assign(node, { heard });
}

/** Waits until two nodes relay to each other. */
export function linked(a, b, topic = shard0) {
  return eventually(() => {
    expect(a.relayPeers(topic)).toContain(b.peerId);
    expect(b.relayPeers(topic)).toContain(a.peerId);
  });
}

/** Our protocol clients on a host without relay, connected to `node`. */
export async function startClient(node, clusterId = 0) {
  const host = await Host.create({ log: createLog('silent'), counters: new Counters() });
  onTestFinished(() => host.stop());
  const metadata = await Metadata.mount(host, () => ({ clusterId, shards: [] }));
  const heard = [];
  const filter = await FilterClient.mount(host, (each) => heard.push(textOf(each.message)));
  await host.libp2p.start();
  const connection = await host.libp2p.dial(multiaddr(node.addresses[0]));
  return { host, metadata, filter, connection, heard };
}

/** A stock libp2p peer, with none of our code, that speaks bytes. */
export async function startBarePeer({ handlers = {}, services, ...options } = {}) {
  const libp2p = await createLibp2p({
    transports: [tcp()],
    connectionEncrypters: [noise()],
    streamMuxers: [mplex({ disconnectThreshold: 10_000 })],
    services: { identify: identify(), ...services },
    ...options,
  });
  onTestFinished(() => libp2p.stop());
  for (const [protocol, handler] of Object.entries(handlers)) {
    await libp2p.handle(`/vac/waku/${protocol}`, handler);
  }
  const open = (node, protocol) =>
    libp2p.dialProtocol(multiaddr(node.addresses[0]), `/vac/waku/${protocol}`);
  async function ask(node, protocol, request) {
    const stream = await open(node, protocol);
    const frames = lpStream(stream);
    await frames.write(request);
    const response = (await frames.read()).slice();
    await stream.close();
    return response;
  }
  return { libp2p, open, ask };
}
