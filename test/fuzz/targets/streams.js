// Damaged requests, resets and early closes on each protocol that a node serves, over both muxers.
import assert from 'node:assert/strict';
import { multiaddr } from '@multiformats/multiaddr';
import { damagedFrame, muxers, readAll, sendAndEnd, startPeer } from '../live/peer.js';
import { encode, framed, now, wakuMessage } from '../live/protobuf.js';
import {
  chat,
  checkServes,
  expectExit,
  ignore,
  inTime,
  shard,
  startSubject,
  until,
} from '../live/subject.js';

export const cases = 200;

const relay = 'relay/2.0.0';

const relayed = (random) => ({ 2: wakuMessage(random), 4: shard });

/** A sound request of each protocol. `hash` is that of a stored message. */
const requests = {
  'metadata/1.0.0': () => ({ 1: 0, 2: 0, 3: Uint8Array.of(0, 1) }),
  'filter-subscribe/2.0.0-beta1': (random) => ({
    1: 'id',
    2: random.pick([0, 1, 1, 2, 3]),
    10: shard,
    11: chat,
  }),
  'filter-push/2.0.0-beta1': (random) => ({ 1: wakuMessage(random), 2: shard }),
  'lightpush/3.0.0': (random) => ({
    1: 'id',
    20: random.pick([shard, '']),
    21: wakuMessage(random),
  }),
  'lightpush/2.0.0-beta1': (random) => ({ 1: 'id', 2: { 1: shard, 2: wakuMessage(random) } }),
  'store-query/3.0.0': (random, hash) => ({
    1: 'id',
    2: 1,
    ...random.pick([{ 10: shard, 11: chat, 12: 2, 13: now() }, { 20: hash }]),
    51: random.list(1, () => hash),
    52: random.below(2),
    53: 5,
  }),
  // A subscription, a message, and gossipsub's IHAVE, IWANT, GRAFT, PRUNE or IDONTWANT.
  [relay]: (random) => ({
    1: { 1: 1, 2: shard },
    2: relayed(random),
    3: random.pick([
      { 1: { 1: shard, 2: random.bytes(32) } },
      { 2: { 1: random.bytes(32) } },
      { 3: { 1: shard } },
      { 4: { 1: shard, 3: 60 } },
      { 5: { 1: random.bytes(32) } },
    ]),
  }),
};

/** The requests that the node has granted, and the messages that it has taken. */
function successesOf(node) {
  const { requests, messages } = node.counters();
  const failed = Object.keys(requests).filter((name) => name.endsWith('_500'));
  assert.deepEqual(failed, []);
  const granted = Object.keys(requests).filter((name) => name.endsWith('_200'));
  return granted.reduce((sum, name) => sum + requests[name], messages.relay ?? 0);
}

export async function start(random) {
  const node = await startSubject();
  const { hash } = await node.publish({ contentTopic: chat, payload: Uint8Array.of(1) });

  async function startSender(muxer) {
    const peer = await startPeer(muxer);
    for (const protocol of [relay, 'filter-push/2.0.0-beta1']) {
      await peer.handle(`/vac/waku/${protocol}`, readAll);
    }
    return peer;
  }
  const kinds = Object.values(muxers);
  const peers = await Promise.all(kinds.map(startSender));

  /** A case may have cost the connection, and its end may still be on the way. */
  async function open(peer, protocol) {
    const address = multiaddr(node.addresses[0]);
    let stream;
    await until(`a stream of ${protocol}`, async () => {
      stream = await peer.dialProtocol(address, `/vac/waku/${protocol}`).catch(ignore);
      return stream;
    });
    return stream;
  }

  async function step() {
    const which = random.below(peers.length);
    const protocol = random.pick(Object.keys(requests));
    const frame = () => damagedFrame(random, requests[protocol](random, hash));
    const bytes = Buffer.concat([frame(), ...random.list(protocol === relay ? 8 : 1, frame)]);
    const before = successesOf(node);
    const stream = await open(peers[which], protocol);
    const answer = readAll(stream);
    await sendAndEnd(random, stream, bytes);
    if (protocol === relay) {
      // Relay has no answer, so a round trip lets the node read it.
      (await open(peers[which], 'metadata/1.0.0')).abort(new Error('done'));
      // The node soon ignores a sender like this one.
      if (random.oneIn(3)) {
        await peers[which].stop();
        peers[which] = await startSender(kinds[which]);
      }
    } else await inTime(`the end of a stream of ${protocol}`, answer);
    stream.abort(new Error('done'));
    return successesOf(node) > before;
  }

  async function finish() {
    for (const peer of peers) await peer.stop();
    await until('the last connection to close', () => node.peers.length === 0);
    const peer = await startSender(muxers.yamux);
    const before = node.counters().messages.relay ?? 0;
    (await open(peer, relay)).send(framed(encode({ 2: relayed(random) })));
    await until('a good relay message', () => node.counters().messages.relay > before);
    await peer.stop();
    await checkServes(node.addresses.slice(0, 1));
    successesOf(node);
    await node.stop();
    expectExit();
  }

  return { step, finish };
}
