// nwaku's tutorial, the specification's store example and the manual, against real processes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { apiOptions } from '../../dist/api/options.js';
import { openapi } from '../../dist/api/rest/openapi.js';
import { flagOf } from '../../dist/node/options/table.js';
import { has } from '../cli/support.js';
import { eventually, shard0 } from '../node/support.js';
import { root, run, temporaryFolder } from '../support/process.js';
import { base64, freePorts, startProcess, textsOf } from './support.js';

const folder = temporaryFolder();
const manual = readFileSync(join(root, 'docs/api.md'), 'utf8');
const contentTopic = '/waku/2/default-content/proto';
const start = (name, ...flags) =>
  startProcess([...freePorts, `--data-dir:${join(folder, name)}`, ...flags]);

/** Polls until `count` messages have come. */
async function collect(node, topic, count) {
  const messages = [];
  await eventually(async () => {
    messages.push(...(await node.rpc('get_relay_v1_messages', topic)));
    expect(messages).toHaveLength(count);
  });
  return messages;
}

test('the tutorial and the store example, on two nodes', async () => {
  const a = await start('a');
  const { listenStr, listenAddresses } = await a.rpc('get_debug_v1_info');
  expect([listenStr, listenAddresses]).toEqual([a.address, [a.address]]);
  const b = await start(
    'b',
    `--staticnode:${listenStr}`,
    `--storenode:${listenStr}`,
    '--store:false',
  );
  await eventually(async () => expect((await b.rest('GET /health'))[0]).toBe(200));

  const topics = ['my_topic_1', 'my_topic_2', 'my_topic_3'];
  for (const node of [a, b])
    expect(await node.rpc('post_relay_v1_subscriptions', topics)).toBe(true);
  // This follows b's subscriptions on one stream, so once it has come, a knows them.
  await b.rpc('post_relay_v1_message', shard0, { payload: 'AA==', ephemeral: true });
  await collect(a, shard0, 1);

  const { text } = await a.post(
    '{"jsonrpc":"2.0","id":"id","method":"post_waku_v2_relay_v1_message","params":["my_topic_1", {"payload":"0x1a2b3c4d5e6f","timestamp":1626813243.916377}]}',
  );
  expect(text).toBe('{"jsonrpc":"2.0","id":"id","result":true}');
  expect(await collect(b, 'my_topic_1', 1)).toEqual([
    {
      payload: 'Gis8TV5v',
      contentTopic,
      version: 0,
      timestamp: 1626813243916377000n,
      ephemeral: false,
    },
  ]);
  expect(await b.rpc('get_relay_v1_messages', 'my_topic_1')).toEqual([]);
  expect(await b.rpc('delete_relay_v1_subscriptions', topics.slice(0, 2))).toBe(true);
  expect(await b.rpcError('get_relay_v1_messages', 'my_topic_1')).toBe(
    '-32000 not subscribed to "my_topic_1"',
  );
  expect(await b.rpc('get_relay_v1_messages', 'my_topic_3')).toEqual([]);

  for (const payload of ['dGVzdDE', 'dGVzdDI', 'dGVzdDM']) {
    await a.rpc('post_relay_v1_message', shard0, { payload, contentTopic, version: 0 });
  }
  for (const node of [a, b]) {
    const query = (...paging) =>
      node.rpc('get_store_v1_messages', '', [{ contentTopic }], ...paging);
    const all = await query();
    expect(all).toMatchObject({ pagingInfo: null, pagingOptions: null });
    expect(all.messages.map(({ payload }) => payload)).toEqual(
      ['test1', 'test2', 'test3'].map(base64),
    );

    const newest = await query({ pageSize: 2, forward: false });
    expect(textsOf(newest.messages)).toEqual(['test2', 'test3']);
    expect(newest.pagingOptions).toEqual(newest.pagingInfo);
    const { digest, receivedTime } = newest.pagingInfo.cursor;
    expect(newest.pagingInfo).toMatchObject({ pageSize: 2, forward: false });
    expect(receivedTime).toBe(newest.messages[0].timestamp);

    const older = await query({ pageSize: 2, cursor: { digest, receivedTime }, forward: false });
    expect(textsOf(older.messages)).toEqual(['test1']);
    expect(await query(null, null, older.pagingInfo)).toMatchObject({
      messages: [],
      pagingInfo: null,
    });
  }
  a.child.kill('SIGTERM');
  expect(await a.closed).toEqual([0, null]);
});

test.runIf(has('bash'))("the manual's curl commands print what it shows", async () => {
  const node = await start('manual', '--rpc-private');
  const steps = [...manual.matchAll(/^```console\n(.*?)^```/gms)]
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((step) => /^((?:.*\\\n)*.*)\n([^]*)$/.exec(step).slice(1));
  expect(steps.length).toBeGreaterThan(15);
  const script = steps
    .map(([command]) => `${command}\necho '<end>'`)
    .join('\n')
    .replaceAll('http://127.0.0.1:8545', node.rpcUrl)
    .replaceAll('http://127.0.0.1:8645', node.restUrl);
  const printed = run('bash', ['-ec', script], { env: { ...process.env, no_proxy: '*' } }).split(
    '<end>',
  );
  for (const [i, [command, shown]] of steps.entries()) {
    const pattern = shown
      .trim()
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replaceAll('…', '.*');
    expect(printed[i].trim(), command).toMatch(new RegExp(`^${pattern}$`));
  }
});

test('the manual names every flag and route', () => {
  for (const flag of Object.keys(apiOptions).map(flagOf)) expect(manual).toContain(`\`${flag}\``);
  for (const path of Object.keys(openapi.paths)) expect(manual).toContain(`${path}\``);
});
