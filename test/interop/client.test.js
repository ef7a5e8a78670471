// Our light client and @waku/sdk: with each other, and through the same faults.
import '../../dist/node/host/polyfills.js';
import { join } from 'node:path';
import { ecies, symmetric } from '@waku/message-encryption';
import { createLightNode } from '@waku/sdk';
import { utf8 } from 'hagane/bytes';
import { generateSecretKey, publicKeyOf } from 'hagane/waku';
import { expect, onTestFinished, test } from 'vitest';
import { clusterId, runFaults, seeds, startOurs } from '../node/client-faults.js';
import { startLightClient } from '../node/client-support.js';
import { chat, eventually, startNode, textOf } from '../node/support.js';
import { temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const routingInfo = { clusterId, shardId: 0, pubsubTopic: `/waku/2/rs/${clusterId}/0` };

/** It may dial `peers` alone: by the addresses that identify tells it, it would get round a cut. */
async function startSdk(peers, options) {
  const allowed = peers.map((peer) => peer.replace(/\/p2p\/.*/, ''));
  const light = await createLightNode({
    networkConfig: { clusterId, numShardsInCluster: 1 },
    defaultBootstrap: false,
    discovery: { dns: false, peerExchange: false, peerCache: false },
    bootstrapPeers: peers,
    libp2p: {
      filterMultiaddrs: false,
      hideWebSocketInfo: true,
      connectionGater: {
        denyDialMultiaddr: (address) => !allowed.some((each) => String(address).startsWith(each)),
      },
    },
    ...options,
  });
  onTestFinished(() => light.stop());
  // Identify replaces a node's addresses with those that it listens on, leaving none to redial.
  light.libp2p.addEventListener('peer:identify', ({ detail: { peerId, connection } }) => {
    void light.libp2p.peerStore.merge(peerId, { multiaddrs: [connection.remoteAddr] });
  });
  await Promise.all(peers.map((peer) => light.dial(peer)));
  await light.waitForPeers(['filter', 'lightpush'], 60_000);
  return light;
}

const key = generateSecretKey();

test.each([
  ['symmetric', symmetric, { symKey: key }, { symmetricKey: key }, { symmetricKey: key }],
  [
    'ECIES',
    ecies,
    { publicKey: publicKeyOf(key) },
    { publicKey: publicKeyOf(key) },
    { secretKey: key },
  ],
])(
  'our client and @waku/sdk exchange %s messages',
  async (_, scheme, theirKey, sending, reading) => {
    const node = await startNode({ clusterId, websocketPort: 0, store: true });
    const ours = await startLightClient([node], { clusterId });
    const theirs = await startSdk([node.addresses[1]]);
    const [weGot, theyGot] = [[], []];
    await ours.subscribe(chat, (each) => weGot.push([textOf(each), each.hash.toHex()]), reading);
    await theirs.filter.subscribe(scheme.createDecoder(chat, routingInfo, key), (each) =>
      theyGot.push(textOf(each)),
    );
    const { hash } = await ours.send({ contentTopic: chat, payload: utf8('ours') }, sending);
    const encoder = scheme.createEncoder({ contentTopic: chat, routingInfo, ...theirKey });
    await theirs.lightPush.send(encoder, { payload: utf8('theirs') });
    await eventually(() => {
      expect(theyGot).toEqual(['ours', 'theirs']);
      expect(weGot).toEqual([
        ['ours', hash.toHex()],
        ['theirs', expect.any(String)],
      ]);
    });
  },
);

/** With its own retries, and like ours it sends to two nodes. */
async function startTheirs(peers) {
  const light = await startSdk(peers, {
    numPeersToUse: 2,
    lightPush: { numPeersToUse: 2 },
    // By default it waits 60 s after a failed dial, which is longer than the whole run.
    connectionManager: { dialCooldown: 0, failedDialCooldown: 0 },
  });
  const encoder = light.createEncoder({ contentTopic: chat });
  return {
    subscribe: (listener) =>
      light.filter.subscribe(light.createDecoder({ contentTopic: chat }), listener),
    async send(payload) {
      const now = new Date();
      const { successes } = await light.lightPush.send(encoder, { payload, timestamp: now });
      if (successes.length === 0) throw new Error('no node acknowledged the message');
      return { timestamp: BigInt(now.getTime()) * 1_000_000n };
    },
  };
}

const contenders = { hagane: startOurs, '@waku/sdk': startTheirs };
const runs = seeds.flatMap((seed) => Object.keys(contenders).map((name) => [name, seed]));

// A report rather than a test of ours, and slow, so it runs only when seeds are given.
test.runIf(process.env.FAULT_SEEDS).each(runs)(
  'faults: %s, seed %i',
  async (name, seed) => {
    const outcome = await runFaults({
      seed,
      folder: join(folder, `${name.replace('/', '-')}-${seed}`),
      start: contenders[name],
      graceMs: 20_000,
      lingerMs: 2500,
    });
    console.log(JSON.stringify({ name, seed, ...outcome }));
    expect(outcome.arrived).toBeGreaterThan(0);
  },
  600_000,
);
