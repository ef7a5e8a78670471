import { ecies, symmetric } from '@waku/message-encryption';
import { utf8 } from 'hagane/bytes';
import * as waku from 'hagane/waku';
import { expect, onTestFinished, test } from 'vitest';
import { eventually, message, numbered, startNode, textOf } from '../node/support.js';
import { startLightNode, startRelayNode } from './js-waku.js';

const contentTopic = '/toychat/2/huilong/proto';
const pubsubTopic = '/waku/2/rs/42/3';
const options = { clusterId: 42, numShardsInNetwork: 8, websocketPort: 0 };
const routingInfo = { clusterId: 42, shardId: 3, pubsubTopic };

async function connectLightNode(node) {
  const light = await startLightNode({ clusterId: 42, numShardsInCluster: 8 });
  onTestFinished(() => light.stop());
  await light.dial(node.addresses[1]);
  await light.waitForPeers(['filter', 'lightpush'], 60_000);
  return light;
}

test('@waku/sdk subscribes, gets more pushes than it allows streams, and unsubscribes', async () => {
  const node = await startNode(options);
  const light = await connectLightNode(node);
  const decoder = light.createDecoder({ contentTopic });
  const received = [];
  expect(await light.filter.subscribe(decoder, (each) => received.push(each))).toBe(true);
  const hashes = [];
  for (const text of numbered(300)) {
    hashes.push((await node.publish(message(text, contentTopic))).hash.toHex());
  }
  await eventually(() => expect(received.map((each) => each.hashStr)).toEqual(hashes));

  const answered = node.counters().requests.filter_200;
  await light.filter.unsubscribe(decoder);
  await eventually(() => expect(node.counters().requests.filter_200).toBeGreaterThan(answered));
  await node.publish(message('unwanted', contentTopic));
  await new Promise(setImmediate);
  expect(node.counters().pushes.sent).toBe(300);
});

test.each([false, true])('@waku/sdk pushes (version 2: %s)', async (useLegacy) => {
  const node = await startNode(options);
  const light = await connectLightNode(node);
  const encoder = light.createEncoder({ contentTopic });
  const send = (text) =>
    light.lightPush.send(encoder, { payload: utf8(text) }, { useLegacy, autoRetry: false });
  const texts = numbered(50);
  for (const text of texts.slice(0, 25)) expect((await send(text)).failures).toEqual([]);
  const results = await Promise.all(texts.slice(25).map(send));
  expect(results.flatMap((result) => result.failures)).toEqual([]);
  expect(node.heard.toSorted()).toEqual(texts.toSorted());
  expect((await send('x'.repeat(200_000))).successes).toEqual([]);
});

test('@waku/sdk of another cluster is dropped', async () => {
  const node = await startNode(options);
  const light = await startLightNode({ clusterId: 43, numShardsInCluster: 8 });
  onTestFinished(() => light.stop());
  await light.dial(node.addresses[1]).catch(() => undefined);
  await eventually(() => {
    expect(node.counters().dropped.peer_of_other_cluster).toBeGreaterThan(0);
    expect(node.peers).toEqual([]);
  });
});

test.each(['they dial', 'we dial'])('@waku/relay relays both ways when %s', async (who) => {
  const node = await startNode(options);
  const theirs = await startRelayNode(42, pubsubTopic);
  onTestFinished(() => theirs.stop());
  if (who === 'we dial') await node.dial(String(theirs.libp2p.getMultiaddrs()[0]));
  else await theirs.dial(node.addresses[1], ['relay']);
  await eventually(() => {
    expect(theirs.relay.getMeshPeers(pubsubTopic)).toEqual([node.peerId]);
    expect(node.relayPeers(pubsubTopic).length).toBe(1);
  });
  const received = [];
  const topic = { contentTopic, shardId: 3 };
  theirs.relay.subscribe(theirs.createDecoder(topic), (each) => received.push(textOf(each)));
  const texts = numbered(100);
  for (const text of texts)
    await theirs.relay.send(theirs.createEncoder(topic), { payload: utf8(text) });
  await eventually(() => expect(node.heard).toEqual(texts));
  for (const text of texts) await node.publish(message(`ours ${text}`, contentTopic));
  await eventually(() => expect(received).toEqual(texts.map((text) => `ours ${text}`)));
});

const key = waku.generateSecretKey();
const signWith = waku.generateSecretKey();

test.each([
  ['symmetric', symmetric, waku.encryptSymmetric, waku.decryptSymmetric, key],
  ['ECIES', ecies, waku.encryptAsymmetric, waku.decryptAsymmetric, waku.publicKeyOf(key)],
])(
  '@waku/message-encryption reads and writes %s payloads',
  async (_, scheme, encrypt, decrypt, to) => {
    const decoder = scheme.createDecoder(contentTopic, routingInfo, key);
    for (const signer of [undefined, signWith]) {
      const signerPublicKey = signer && waku.publicKeyOf(signer);
      const encoder = scheme.createEncoder({
        contentTopic,
        routingInfo,
        symKey: to,
        publicKey: to,
        sigPrivKey: signer,
      });
      for (const length of [1, 253, 254, 300, 70_000]) {
        const text = 'x'.repeat(length);
        const opened = decrypt(
          waku.decodeMessage(await encoder.toWire({ payload: utf8(text) })).payload,
          key,
        );
        expect([textOf(opened), opened.signerPublicKey]).toEqual([text, signerPublicKey]);

        const payload = encrypt(utf8(text), to, { signWith: signer });
        const wire = waku.encodeMessage({ contentTopic, version: 1, payload });
        const read = await decoder.fromProtoObj(
          pubsubTopic,
          await decoder.fromWireToProtoObj(wire),
        );
        expect([textOf(read), read.signaturePublicKey]).toEqual([text, signerPublicKey]);
      }
    }
  },
);
