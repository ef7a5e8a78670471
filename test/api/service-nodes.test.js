// The APIs in front of a service node that refuses, forgets or talks nonsense.
import { lpStream } from '@libp2p/utils';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Refusal } from '../../dist/node/requests/status.js';
import { chat, eventually, numbered, shard0, startBarePeer, startNode } from '../node/support.js';
import { say, startApi } from './support.js';

const path = '/filter/v2/subscriptions';

async function startPair(serviceOptions) {
  const service = await startNode(serviceOptions);
  const light = await startApi({ filternode: service.addresses[0] }, { relay: false });
  const change = async (method, contentFilters) => {
    const body = { requestId: 'r', contentFilters, pubsubTopic: shard0 };
    return (await light.rest(`${method} ${path}`, body))[0];
  };
  const held = () =>
    service.parts.filter.subscriptions
      .flatMap(({ filterCriteria }) => filterCriteria.map(({ contentTopic }) => contentTopic))
      .sort();
  return { ...light, service, change, held, client: light.node.parts.filterClient };
}

test('a subscription that is refused halfway takes no room at the filter node', async () => {
  const { change, held } = await startPair({ filterMaxCriteria: 100 });
  expect(await change('POST', numbered(101))).toBe(503);
  expect(await change('POST', ['a'])).toBe(200);
  expect(held()).toEqual(['a']);
});

test('an unsubscription that failed is made up for', async () => {
  const { change, held, client } = await startPair();
  await change('POST', ['a', 'b']);
  vi.spyOn(client, 'unsubscribe').mockRejectedValueOnce(new Refusal(429));
  expect(await change('DELETE', ['a'])).toBe(429);
  await change('POST', ['c']);
  expect(held()).toEqual(['b', 'c']);
});

test('a subscription that fails does not undo an equal one that succeeds', async () => {
  const { node, post, rest, change, client } = await startPair();
  await change('POST', ['a']);
  let fail;
  const failing = new Promise((_, reject) => (fail = reject));
  const subscribe = vi.spyOn(client, 'subscribe').mockReturnValueOnce(failing);
  const params = [[{ contentTopic: chat }]];
  const first = post({ jsonrpc: '2.0', method: 'post_waku_v2_filter_v1_subscription', params });
  await eventually(() => expect(subscribe).toHaveBeenCalled());
  // The second call has come in once its topic has been sharded.
  const topicFor = vi.spyOn(node.parts.router, 'topicFor');
  const second = rest(`POST ${path}`, { requestId: 'r', contentFilters: [chat] });
  await eventually(() => expect(topicFor).toHaveBeenCalled());
  fail(new Refusal(429));
  await first;
  expect((await second)[0]).toBe(200);
  expect(await change('DELETE', [chat])).toBe(200);
});

test('a new subscription does not hide that the filter node forgot the others', async () => {
  const { service, node, change, held } = await startPair({ filterSubscriptionTimeout: 1 });
  const realNow = performance.now.bind(performance);
  const clock = vi.spyOn(performance, 'now');
  onTestFinished(() => clock.mockRestore());
  await change('POST', ['a']);
  clock.mockImplementation(() => realNow() + 2000);
  await service.parts.filter.sweep();
  await change('POST', ['b']);
  expect(node.peers).toHaveLength(1);
  clock.mockImplementation(() => realNow() + 20_000);
  await eventually(() => expect(held()).toEqual(['a', 'b']));
});

test('a lost filter node is no fault once nothing is subscribed there', async () => {
  const { service, rest, change } = await startPair();
  await change('POST', ['a']);
  await service.stop();
  await eventually(async () => expect((await rest('GET /health'))[0]).toBe(503));
  await change('DELETE', ['a']);
  expect((await rest('GET /health'))[0]).toBe(200);
});

test("a service node's fault is blamed on neither the caller nor this node", async () => {
  let response;
  async function answer(stream) {
    await lpStream(stream).write(response);
    await stream.close();
  }
  const { libp2p } = await startBarePeer({
    addresses: { listen: ['/ip4/127.0.0.1/tcp/0'] },
    handlers: { 'filter-subscribe/2.0.0-beta1': answer, 'lightpush/3.0.0': answer },
  });
  const address = String(libp2p.getMultiaddrs()[0]);
  const { rpcError, rest } = await startApi({ filternode: address, lightpushnode: address });
  const subscribe = () => rpcError('post_filter_v1_subscription', [{ contentTopic: chat }]);

  response = Uint8Array.of(0xff);
  expect(await subscribe()).toMatch(/^-32000 the service node/);
  expect((await rest('POST /lightpush/v3/message', { message: say('x') }))[0]).toBe(503);
  // Status 500, and a description that would clear a terminal.
  response = Buffer.from('\x50\xf4\x03\x5a\x06a\x1b[2Jb', 'latin1');
  expect(await subscribe()).toBe('-32000 a [2Jb');
});
