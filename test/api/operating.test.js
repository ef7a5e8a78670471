import { expect, onTestFinished, test, vi } from 'vitest';
import { createLog } from '../../dist/node/log.js';
import { chat, eventually, message, numbered, shard0, startNode } from '../node/support.js';
import { inPath, send, startApi, textsOf } from './support.js';

test('a poll cache holds 10,000 messages, drops the oldest and counts them', async () => {
  const { node, rpc } = await startApi();
  const texts = numbered(10_003);
  await Promise.all(texts.map((text) => node.publish(message(text))));
  expect(textsOf(await rpc('get_relay_v1_messages', shard0))).toEqual(texts.slice(3));
  expect(node.counters().dropped).toEqual({ poll_cache_count: 3 });
});

test('when memory is short, a busy topic gives way to a quiet one', async () => {
  const { node, rpc, rest } = await startApi({ pollCacheSize: '55KB' }, { pubsubTopic: 'quiet' });
  await node.publish(message('first'), { pubsubTopic: 'quiet' });
  const texts = numbered(20).map((text) => text.padEnd(10_000));
  for (const text of texts) await node.publish(message(text));
  await node.publish(message('second'), { pubsubTopic: 'quiet' });
  expect(textsOf(await rpc('get_relay_v1_messages', shard0))).toEqual(texts.slice(15));
  expect(node.counters().dropped).toEqual({ poll_cache_bytes: 15 });
  expect(textsOf(await rpc('get_relay_v1_messages', 'quiet'))).toEqual(['first', 'second']);
  await node.publish(message('unwanted'), { pubsubTopic: 'quiet' });
  await rpc('delete_relay_v1_subscriptions', ['quiet']);
  expect((await rest('GET /metrics'))[1]).toContain('\nhagane_poll_cache_bytes 0\n');
});

test('the cache of a topic that the program has left goes when another is made', async () => {
  const { node, rest } = await startApi({}, { pubsubTopic: 'left' });
  await node.publish(message('unwanted'), { pubsubTopic: 'left' });
  node.unsubscribe('left');
  await rest(`GET /relay/v1/messages/${inPath(shard0)}`);
  expect((await rest('GET /metrics'))[1]).toContain('\nhagane_poll_cache_bytes 0\n');
});

test('health follows the peers and the store', async () => {
  const { node, rest } = await startApi({}, { standalone: false, store: true });
  async function becomes(status, entry) {
    const nodeHealth = status === 200 ? 'READY' : 'NOT_READY';
    const report = { nodeHealth, protocolsHealth: expect.arrayContaining([entry]) };
    await eventually(async () => expect(await rest('GET /health')).toEqual([status, report]));
  }
  await becomes(503, { Relay: 'NOT_READY', desc: 'No connected peers' });
  await node.dial((await startNode()).addresses[0]);
  await becomes(200, { Relay: 'READY' });
  vi.spyOn(node.parts.store, 'health', 'get').mockReturnValue({ isHealthy: false, reason: 'full' });
  await becomes(503, { Store: 'NOT_READY', desc: 'full' });
});

test('metrics count what happened, under labels that no caller chose', async () => {
  const { node, api, rest } = await startApi(
    { metricsServer: true, metricsServerPort: 0 },
    { store: true },
  );
  await node.dial((await startNode()).addresses[0]);
  const publish = (topic, more) =>
    rest(`POST /relay/v1/messages/${inPath(topic)}`, {
      payload: 'AA==',
      contentTopic: chat,
      ...more,
    });
  await publish(shard0);
  await publish(shard0, { ephemeral: true });
  await publish('chosen');
  await eventually(async () => {
    const { text, headers } = await send(`${api.metricsUrl}/metrics`);
    expect(headers['content-type']).toMatch(/^text\/plain; version=0\.0\.4/);
    expect(text).not.toMatch(/chosen|\/app\/|16Uiu/);
    expect(text).toMatch(/^hagane_event_loop_delay_seconds_count [1-9]/m);
    expect(text).toMatch(/^hagane_store_latency_seconds_count\{operation="write"\} [1-9]/m);
    expect(text.split('\n')).toEqual(
      expect.arrayContaining([
        'hagane_peers 1',
        'hagane_relay_peers 1',
        'hagane_messages_total{protocol="local"} 2',
        'hagane_rejected_total{reason="unsupported_topic"} 1',
        'hagane_unstored_total{reason="ephemeral"} 1',
        'hagane_store_messages 1',
      ]),
    );
  });
  expect((await send(`${api.metricsUrl}/info`)).status).toBe(404);
});

test('a log is text on a terminal and JSON elsewhere, one line for each entry', () => {
  const { isTTY } = process.stderr;
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => {
    write.mockRestore();
    process.stderr.isTTY = isTTY;
  });
  const fields = { peers: 2, reason: 'a\n\x1b[2Jb' };
  for (const isTerminal of [true, false]) {
    process.stderr.isTTY = isTerminal;
    createLog('info').warn(fields, 'it failed');
  }
  const [[text], [json]] = write.mock.calls;
  expect(text).toMatch(/^\S+Z WARN {2}it failed peers=2 reason="a\\n\\u001b\[2Jb"\n$/);
  expect(JSON.parse(json)).toMatchObject({ level: 'warn', msg: 'it failed', ...fields });
});
