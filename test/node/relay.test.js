import { gossipsub } from '@libp2p/gossipsub';
import { multiaddr } from '@multiformats/multiaddr';
import { sha256 } from 'hagane/digest';
import { encodeMessage, messageHash } from 'hagane/waku';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SeenSet } from '../../dist/node/seen.js';
import { hex, unhex } from '../support/bytes.js';
import {
  chat,
  envelope,
  eventually,
  linked,
  message,
  numbered,
  shard0,
  startBarePeer,
  startClient,
  startNode,
} from './support.js';

async function startGossipPeer(node) {
  const relay = (components) =>
    Object.assign(
      gossipsub({ globalSignaturePolicy: 'StrictNoSign', msgIdFn: ({ data }) => sha256(data) })(
        components,
      ),
      { protocols: ['/vac/waku/relay/2.0.0'] },
    );
  const { libp2p } = await startBarePeer({ services: { relay } });
  const gossip = libp2p.services.relay;
  const received = [];
  gossip.addEventListener('message', ({ detail }) => received.push(hex(detail.data)));
  gossip.subscribe(shard0);
  await libp2p.dial(multiaddr(node.addresses[0]));
  await eventually(() => {
    expect(gossip.getMeshPeers(shard0)).toEqual([node.peerId]);
    expect(node.relayPeers(shard0)).toContain(String(libp2p.peerId));
  });
  return { libp2p, gossip, received };
}

test('five nodes in a line deliver each message once, over TCP and WebSocket', async () => {
  const nodes = [await startNode({ websocketPort: 0 })];
  for (let i = 1; i < 5; i++) {
    nodes.push(await startNode({ websocketPort: 0, staticnode: nodes[i - 1].addresses[i % 2] }));
    await linked(nodes[i - 1], nodes[i]);
  }
  const texts = numbered(200);
  for (const text of texts) await nodes[text % 2 ? 0 : 4].publish(message(text));
  await eventually(() => {
    for (const node of nodes) expect(node.heard.toSorted()).toEqual(texts.toSorted());
  });
});

test('named topics and shards are kept apart, and can be joined and left', async () => {
  const options = { clusterId: 5, numShardsInNetwork: 8, pubsubTopic: 'my_topic' };
  const a = await startNode(options);
  const b = await startNode({ ...options, shard: [3], staticnode: a.addresses });
  await linked(a, b, 'my_topic');
  await a.publish(message('elsewhere'), { pubsubTopic: '/waku/2/rs/5/0' });
  const sent = message('auto', '/toychat/2/huilong/proto');
  const pubsubTopic = '/waku/2/rs/5/3';
  const hash = messageHash(pubsubTopic, sent);
  expect(await a.publish(sent)).toEqual({ hash, pubsubTopic, relayPeerCount: 1 });
  await a.publish(message('named'), { pubsubTopic: 'my_topic' });
  await eventually(() => expect(b.heard).toEqual(['auto', 'named']));

  b.unsubscribe('my_topic');
  b.subscribe('/waku/2/rs/5/0');
  await linked(a, b, '/waku/2/rs/5/0');
  expect(a.relayPeers('my_topic')).toEqual([]);
  await expect(b.publish(sent, { pubsubTopic: 'my_topic' })).rejects.toThrow('does not serve');
  expect(() => b.subscribe('/waku/2/rs/6/0')).toThrow("node's cluster, 5");
});

test('a peer is heard on as many topics as a node can serve', async () => {
  const pubsubTopic = numbered(2048).map((text) => text.padEnd(512));
  const last = pubsubTopic.at(-1);
  const a = await startNode({ shard: [], pubsubTopic });
  expect(() => a.subscribe('another')).toThrow('at most 2048');
  await linked(a, await startNode({ pubsubTopic: last, staticnode: a.addresses }), last);
});

test('forwards the bytes that came, and nothing invalid', async () => {
  const node = await startNode();
  const [from, to] = [await startGossipPeer(node), await startGossipPeer(node)];
  // With an empty meta and an unknown field, both of which re-encoding would lose.
  const odd = `${hex(encodeMessage(message('odd')))}5a00a00601`;
  for (const data of [
    unhex('0aff'),
    encodeMessage(message('')),
    encodeMessage({ ...message('x'), meta: new Uint8Array(65) }),
    encodeMessage(message('x'.repeat(153_600))),
    unhex(odd),
  ]) {
    await from.gossip.publish(shard0, data);
  }
  await eventually(() => expect(to.received).toEqual([odd]));
  expect(node.heard).toEqual(['odd']);
  expect(node.counters().rejected).toEqual({ undecodable: 1, invalid: 2, too_large: 1 });
});

test('a peer that keeps sending rubbish is no longer published to', async () => {
  const node = await startNode();
  const { gossip } = await startGossipPeer(node);
  for (let i = 0; i < 5; i++) await gossip.publish(shard0, Uint8Array.of(0xff, i));
  await eventually(() => expect(node.relayPeers(shard0)).toEqual([]));
});

test('a burst larger than any queue arrives whole and in order', async () => {
  const a = await startNode();
  const b = await startNode({ staticnode: a.addresses });
  await linked(a, b);
  const texts = numbered(400);
  await Promise.all(texts.map((text) => a.publish(message(text.padEnd(100_000)))));
  await eventually(() => expect(b.heard.length).toBe(texts.length));
  expect(b.heard.map((text) => text.trim())).toEqual(texts);
});

test.each(['inbound', 'outbound'])('relay resumes after its %s stream breaks', async (way) => {
  const a = await startNode();
  const b = await startNode({ staticnode: a.addresses });
  await linked(a, b);
  const [connection] = a.parts.host.libp2p.getConnections();
  const isRelay = ({ protocol, direction }) => protocol.includes('relay') && direction === way;
  connection.streams.find(isRelay).abort(new Error('broken'));
  await eventually(() => expect(connection.status).not.toBe('open'));
  await linked(a, b);
  await a.publish(message('there'));
  await eventually(() => expect(b.heard).toEqual(['there']));
  await b.publish(message('back'));
  await eventually(() => expect(a.heard).toEqual(['there', 'back']));
});

test('a relay peer that stops reading is dropped, and holds up no other', async () => {
  const node = await startNode();
  const [stalled, healthy] = [await startNode(), await startNode()];
  for (const peer of [stalled, healthy]) {
    await peer.dial(node.addresses[0]);
    await linked(node, peer);
  }
  for (const stream of stalled.parts.host.libp2p.getConnections()[0].streams) {
    if (stream.protocol.includes('relay')) stream.pause();
  }
  for (const text of numbered(400)) await node.publish(message(text.padEnd(100_000)));
  await eventually(() => expect(healthy.heard.length).toBe(400));
  await eventually(() => expect(node.peers).toEqual([healthy.peerId]));
  expect(node.counters().dropped.relay_peer_stalled).toBe(1);
});

test('publishers wait again for peers that fell behind once and caught up', async () => {
  const node = await startNode();
  const { relay, host } = node.parts;
  const peers = [await startNode(), await startNode()];
  for (const peer of peers) {
    await peer.dial(node.addresses[0]);
    await linked(node, peer);
  }
  const links = host.libp2p
    .getConnections()
    .flatMap(({ streams }) => streams)
    .filter(({ protocol, direction }) => protocol.includes('relay') && direction === 'outbound');
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, 'now');
  onTestFinished(() => clock.mockRestore());
  let sent = 0;
  for (const laterMs of [0, 6000]) {
    clock.mockImplementation(() => now() + laterMs);
    // Past the pacer, so that the event loop never turns and nothing drains.
    while (sent < 400 && links.some((link) => link.writeBufferLength < 2 ** 20)) {
      await relay.publish(envelope(String(sent++).padEnd(100_000)));
    }
    expect(relay.isCongested(shard0)).toBe(true);
    await eventually(() => expect(peers.map(({ heard }) => heard.length)).toEqual([sent, sent]));
    expect(relay.isCongested(shard0)).toBe(false);
  }
});

test('a failing listener harms no other, and one that has left hears nothing', async () => {
  const node = await startNode();
  const later = [];
  node.onMessage(() => JSON.parse('{'));
  node.onMessage(() => Promise.reject(new Error('no')));
  const leave = node.onMessage((envelope) => later.push(envelope.message.timestamp));
  await node.publish({ payload: Uint8Array.of(1), contentTopic: chat });
  leave();
  await node.publish(message('second'));
  expect(later).toEqual([expect.any(BigInt)]);
  expect(node.counters().dropped).toEqual({ listener_failed: 4 });
});

test('the seen set keeps recent keys in bounded memory', () => {
  const seen = new SeenSet();
  for (let i = 0; i < 450_000; i++) seen.put(String(i));
  expect([seen.has('0'), seen.has('250000'), seen.size]).toEqual([false, true, 250_000]);
});

test('metadata: the shards go out in both fields, and either is read', async () => {
  const node = await startNode({ clusterId: 1, shard: [3, 0] });
  const peer = await startBarePeer();
  for (const [request, shards] of [
    ['080110051007', [5, 7]],
    ['080112020406', [4, 6]],
    ['080110051a0109', [9]],
  ]) {
    expect(hex(await peer.ask(node, 'metadata/1.0.0', unhex(request)))).toBe(
      '0801100010031a020003',
    );
    const [connection] = node.parts.host.libp2p.getConnections();
    expect(await node.parts.metadata.of(connection)).toEqual({ clusterId: 1, shards });
  }
});

test('metadata: an answer that comes with the end of negotiation and of the stream is read', async () => {
  const node = await startNode();
  const { libp2p } = await startBarePeer();
  await libp2p.handle('/vac/waku/metadata/1.0.0', (stream) => {
    stream.send(unhex('020809'));
    return stream.close();
  });
  await libp2p.dial(multiaddr(node.addresses[0]));
  await eventually(() => expect(node.counters().dropped).toEqual({ peer_of_other_cluster: 1 }));
});

test('metadata: another cluster, or none, is dropped; a client without shards stays', async () => {
  const node = await startNode();
  const light = await startClient(node);
  expect(await light.metadata.of(light.connection)).toEqual({ clusterId: 0, shards: [0] });
  const foreign = await startNode({ clusterId: 7 });
  await expect(foreign.dial(node.addresses[0])).rejects.toThrow('cluster 7; got one of cluster 0');
  const nameless = await startBarePeer();
  expect(hex(await nameless.ask(node, 'metadata/1.0.0', unhex('1000')))).toBe('080010001a0100');
  await eventually(() => expect(node.peers).toEqual([String(light.host.libp2p.peerId)]));
});

test('metadata: dialling a peer that names no cluster fails', async () => {
  const node = await startNode();
  function answer(stream) {
    stream.send(unhex('021000'));
    return stream.close();
  }
  const { libp2p } = await startBarePeer({
    addresses: { listen: ['/ip4/127.0.0.1/tcp/0'] },
    handlers: { 'metadata/1.0.0': answer },
  });
  await expect(node.dial(String(libp2p.getMultiaddrs()[0]))).rejects.toMatchObject({
    code: 'ERR_HAGANE_WRONG_CLUSTER',
    message: 'a peer must be of cluster 0; got one of no cluster',
  });
});

test('a message published without peers is not delivered again when it comes by relay', async () => {
  const node = await startNode();
  const early = message('early');
  await node.publish(early);
  const { gossip } = await startGossipPeer(node);
  for (const each of [early, message('late')]) await gossip.publish(shard0, encodeMessage(each));
  await eventually(() => expect(node.heard).toEqual(['early', 'late']));
});
