// js-waku's own store client against our service.
import { currentTimestamp } from 'hagane/waku';
import { expect, onTestFinished, test } from 'vitest';
import { message, numbered, startNode, textOf } from '../node/support.js';
import { startLightNode } from './js-waku.js';

const contentTopic = '/toychat/2/huilong/proto';
const millisecond = 1_000_000n;

/** A light node at a store of these texts, of which each three share a timestamp. */
async function storeOf(texts) {
  const node = await startNode({
    clusterId: 42,
    numShardsInNetwork: 8,
    websocketPort: 0,
    store: true,
  });
  const start = currentTimestamp();
  const publish = async (text, i) => {
    const timestamp = start + BigInt(Math.floor(i / 3)) * 2n * millisecond;
    const { hash } = await node.publish({ ...message(text, contentTopic), timestamp });
    return { text, timestamp, hash };
  };
  const sent = await Promise.all(texts.map(publish));
  sent.sort((a, b) => Number(a.timestamp - b.timestamp) || Buffer.compare(a.hash, b.hash));
  await node.publish(message('on another topic', '/toychat/2/other/proto'));

  const light = await startLightNode({ clusterId: 42, numShardsInCluster: 8 });
  onTestFinished(() => light.stop());
  await light.dial(node.addresses[1]);
  await light.waitForPeers(['store'], 60_000);
  const decoders = [light.createDecoder({ contentTopic })];
  async function pagesOf(options) {
    const pages = [];
    for await (const page of light.store.queryGenerator(decoders, options)) {
      if (pages.push((await Promise.all(page)).map(textOf)) > 100) throw new Error('no last page');
    }
    return pages;
  }
  return { sent, pagesOf };
}

const textsOf = (sent) => sent.map(({ text }) => text);

test('@waku/sdk pages forward and backward through equal timestamps', async () => {
  const { sent, pagesOf } = await storeOf(numbered(250));
  expect((await pagesOf({ paginationForward: true })).flat()).toEqual(textsOf(sent));
  const backward = await pagesOf({ paginationForward: false, paginationLimit: 100 });
  expect(backward.map((page) => page.length)).toEqual([100, 100, 50]);
  expect(backward.reverse().flat()).toEqual(textsOf(sent));
});

test('@waku/sdk asks by time, from a cursor, and by hash', async () => {
  const { sent, pagesOf } = await storeOf(numbered(30));
  const find = async (options) => (await pagesOf(options)).flat();
  // Between two timestamps, since js-waku rounds a bound's nanoseconds to a double.
  const dateOf = (i) => new Date(Number(sent[i].timestamp / millisecond) - 1);
  expect(await find({ timeStart: dateOf(6), timeEnd: dateOf(12) })).toEqual(
    textsOf(sent.slice(6, 12)),
  );
  expect(await find({ paginationCursor: sent[25].hash })).toEqual(textsOf(sent.slice(26)));
  const some = [sent[2], sent[17]];
  expect(await find({ messageHashes: some.map(({ hash }) => hash) })).toEqual(textsOf(some));
});

test('@waku/sdk gets more long messages than fit in one of its frames', async () => {
  const { sent, pagesOf } = await storeOf(numbered(40).map((text) => text.padEnd(150_000)));
  const found = (await pagesOf({ paginationLimit: 100 })).flat();
  expect(found.map(Number)).toEqual(textsOf(sent).map(Number));
});
