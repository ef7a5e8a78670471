// A light client of a mock service node, which damages an answer or some pushes and is then sound
// again. Each call must succeed, or fail with an error of ours.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createLightClient } from 'hagane/waku/node';
import { damagedFrame, muxers, sendAndEnd, startPeer } from '../live/peer.js';
import { encode, framed, wakuMessage } from '../live/protobuf.js';
import {
  chat,
  expectExit,
  failOnLoggedErrors,
  host,
  ignore,
  inTime,
  shard,
  until,
} from '../live/subject.js';
import { Random } from '../random.js';
import { isOurError } from '../verdict.js';

export const cases = 100;

const granted = { 1: 'id', 10: 200, 11: 'OK' };
const entry = (random) => ({ 1: random.bytes(32), 2: wakuMessage(random), 3: shard });
const pushOf = (message) => ({ 1: message, 2: shard });

/** The sound answer of each protocol. */
const answers = {
  'metadata/1.0.0': () => ({ 1: 0, 3: Uint8Array.of(0) }),
  'filter-subscribe/2.0.0-beta1': () => granted,
  'lightpush/3.0.0': () => ({ ...granted, 12: 1 }),
  'lightpush/2.0.0-beta1': () => ({ 1: 'id', 3: { 1: 1, 2: 'OK' } }),
  'store-query/3.0.0': (random) => ({ ...granted, 20: [entry(random), entry(random)] }),
};

/** `faults` has the seed of the damage to each protocol's next answer. */
async function startMock(muxer, lacked) {
  const peer = await startPeer(muxer, [`/ip4/${host}/tcp/0`]);
  const faults = new Map();
  const soundRandom = new Random(0);
  for (const [protocol, answer] of Object.entries(answers)) {
    if (protocol === lacked) continue;
    const [service] = protocol.split(/[-/]/);
    await peer.handle(`/vac/waku/${protocol}`, async (stream) => {
      await once(stream, 'message');
      const random = faults.get(service);
      if (faults.delete(service)) {
        const cursor = service === 'store' && { 51: random.list(1, () => random.bytes(32)) };
        return sendAndEnd(random, stream, damagedFrame(random, { ...answer(random), ...cursor }));
      }
      stream.send(framed(encode(answer(soundRandom))));
      return stream.close();
    });
  }
  return { peer, faults };
}

async function startPair(muxer, lacked) {
  const mock = await startMock(muxer, lacked);
  const peers = String(mock.peer.getMultiaddrs()[0]);
  const client = await createLightClient({ peers, logLevel: 'silent' });
  failOnLoggedErrors(client);
  const heard = new Set();
  await client.subscribe(chat, ({ payload }) => heard.add(String(payload)));
  // A node that has failed would otherwise be left to rest for seconds.
  const [node] = client.parts.pool.nodes;
  const waking = setInterval(() => node.connect(node.connection), 2);
  async function stop() {
    clearInterval(waking);
    await client.stop();
    await mock.peer.stop();
  }
  return { ...mock, client, heard, stop };
}

async function openPush({ peer }) {
  let stream;
  await until('a push stream', async () => {
    const [connection] = peer.getConnections();
    stream = await connection?.newStream('/vac/waku/filter-push/2.0.0-beta1').catch(ignore);
    return stream;
  });
  return stream;
}

/** What makes the client ask each service. */
const calls = {
  async filter({ client }, random) {
    await (await client.subscribe(`/app/1/${random.below(1e9)}/proto`, ignore)).unsubscribe();
  },
  lightpush: ({ client }, random) =>
    client.send({ contentTopic: '/app/1/out/proto', payload: random.bytes(8), ephemeral: true }),
  async store({ client }) {
    for await (const { contentTopic } of client.history({ contentTopics: chat })) {
      assert.equal(contentTopic, chat);
    }
  },
  // It is asked once on each connection, and to wait for the client's redial would be slow.
  async metadata({ peer }) {
    const peers = String(peer.getMultiaddrs()[0]);
    await (await createLightClient({ peers, logLevel: 'silent' })).stop();
  },
};

export async function start(random) {
  const pairs = await Promise.all([
    startPair(muxers.yamux, 'lightpush/2.0.0-beta1'),
    startPair(muxers.mplex, 'lightpush/3.0.0'),
  ]);

  async function damagePushes(pair, own) {
    const frames = own.list(8, () => damagedFrame(own, pushOf(wakuMessage(own))));
    await sendAndEnd(own, await openPush(pair), Buffer.concat(frames));
    return false;
  }

  async function step() {
    const pair = random.pick(pairs);
    // When the mock answers is not ours to say, so it must not draw on the common sequence.
    const own = new Random(random.below(2 ** 32));
    if (random.oneIn(4)) return damagePushes(pair, own);
    const service = random.oneIn(10) ? 'metadata' : random.pick(['filter', 'lightpush', 'store']);
    pair.faults.set(service, own);
    const error = await inTime(`a call of ${service}`, calls[service](pair, random)).then(
      ignore,
      (thrown) => thrown,
    );
    if (error && (!isOurError(error) || error.code === 'ERR_HAGANE_TIMEOUT')) throw error;
    return !error;
  }

  async function finish() {
    for (const pair of pairs) {
      pair.faults.clear();
      for (const call of Object.values(calls)) await inTime('a good call', call(pair, random));
      const message = wakuMessage(random);
      const { filters, inbox } = pair.client.parts;
      await until('the subscription', () => filters.holdersOf(inbox.feedOf(shard, chat)).length);
      (await openPush(pair)).send(framed(encode(pushOf(message))));
      await until('a good push', () => pair.heard.has(String(message[1])));
      await pair.stop();
    }
    expectExit();
  }

  return { step, finish };
}
