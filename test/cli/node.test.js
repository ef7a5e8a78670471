// Where `hagane node` takes its options from.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { apiOptions } from '../../dist/api/options.js';
import { gatherSettings } from '../../dist/cli/node/sources.js';
import { path } from '../../dist/node/options/kinds.js';
import { nodeOptions } from '../../dist/node/options/node-options.js';
import { flagOf } from '../../dist/node/options/table.js';
import { startProcess } from '../api/support.js';
import { eventually } from '../node/support.js';
import { temporaryFolder } from '../support/process.js';
import { hagane } from './support.js';

const folder = temporaryFolder();
const configFile = join(folder, 'node.toml');
const table = { configFile: { kind: path }, ...nodeOptions, ...apiOptions };
const nodekey = 'b71c71a67e1177ad4e901695e1b4b9ee17ae16c6668d313eac2f96dbcda3f291';
const url = 'postgres://waku:hunter2@127.0.0.1/waku';

afterEach(() => vi.unstubAllEnvs());

async function settingsOf(content, flags) {
  writeFileSync(configFile, content);
  return (await gatherSettings(table, { configFile, ...flags })).settings;
}

test('a flag wins over a variable, and that over the file', async () => {
  vi.stubEnv('HAGANE_RPC_PORT', '2');
  vi.stubEnv('HAGANE_REST_PORT', '2\r');
  vi.stubEnv('HAGANE_SHARD', '3, 4');
  vi.stubEnv('HAGANE_TCP_PORT', '');
  const settings = await settingsOf('tcp-port = 1\nrest-port = 1\nrpc-port = 1\nshard = [1]', {
    rpcPort: '3',
  });
  expect(settings).toMatchObject({
    tcpPort: 1,
    restPort: 2,
    rpcPort: 3,
    shard: [3, 4],
    clusterId: 0,
  });
});

test('a file reads the same however it was saved', async () => {
  const text =
    '# café\nTCP_Port = 1\ndata-dir = "données"\nstorenode = ""\nshard = [\n  1,\n]\nrln-relay = false\n';
  const utf16 = (each) => Buffer.from(each, 'utf16le');
  for (const content of [
    text,
    text.replaceAll('\n', '\r'),
    text.replaceAll(' = ', '\u00a0=\u00a0'),
    `\ufeff${text.replaceAll('\n', '\r\n')}`,
    utf16(text),
    utf16(`\ufeff${text}`),
    utf16(`\ufeff${text}`).swap16(),
  ]) {
    expect(await settingsOf(content)).toMatchObject({ tcpPort: 1, dataDir: 'données', shard: [1] });
  }
  expect(await settingsOf(Buffer.from('# café\ntcp-port = 1', 'latin1'))).toMatchObject({
    tcpPort: 1,
  });
  await expect(settingsOf(Buffer.from(text, 'latin1'))).rejects.toThrow('"data-dir" is not UTF-8');
});

test('an empty value is the same as none', async () => {
  vi.stubEnv('HAGANE_SHARD', ',');
  expect(await settingsOf('shard = []\nconfig-file = ""')).toMatchObject({ shard: undefined });
  expect(await settingsOf('shard = [1]')).toMatchObject({ shard: [1] });
});

test.each([
  ['tcp-prot = 1', /unknown key "tcp-prot" in ".*node.toml". Did you mean tcp-port\?/],
  ['topic = "a"', /Did you mean pubsub-topic\?/],
  ['tcp-port = "x"', /^"tcp-port" in ".*" must be an integer/],
  ['tcp-port = 1\ntcp_port = 2', /"tcp_port" .* repeats "tcp-port"/],
  ['[rest]\nport = 1', /"rest" .* is a table/],
  ['discv5-discovery = true', /nwaku's option for discv5 discovery; hagane lacks/],
  ['rln-relay-cred-password = "hunter2"', /nwaku's option for RLN/],
  ['data-dir = "C:\\data"', /line 1, .*single quotes/],
  [`store-message-db-url = "${url}"\nnodekey = ${nodekey}`, /line 2, .*needs quotes/],
  [`nodekey = 0x${nodekey}`, /"nodekey" .* too large for a number; .*quotes/],
  ['data-dir = 2026-01-01', /"data-dir" .* is a date; .*quotes/],
  ['[[node]]\nrelay = true', /"node" .* is a table/],
  [`storenode = "${url}"`, /must be a multiaddr .*waku:…@127/],
  [`relay = "${nodekey}"`, /must be true or false/],
  [`#${'x'.repeat(2 ** 20)}`, /more than 1048576 bytes/],
])('a bad file is explained, and no secret shown (%#)', async (content, cause) => {
  const { message } = await settingsOf(content).catch((error) => error);
  expect(message).toMatch(cause);
  expect(message).not.toMatch(/hunter2|b71c71a6|\n/);
});

test('a misspelt variable is an error', async () => {
  vi.stubEnv('HAGANE_REST_PROT', '1');
  await expect(settingsOf('')).rejects.toThrow('Did you mean HAGANE_REST_PORT?');
});

test('a node starts from a file and variables, and logs no key', async () => {
  writeFileSync(
    configFile,
    `listen-address = "127.0.0.1"\ntcp-port = 0\nrest-port = 0\nstore = false\nlog-format = "TEXT"`,
  );
  const variables = {
    HAGANE_CONFIG_FILE: configFile,
    HAGANE_RPC: 'false',
    HAGANE_NODEKEY: nodekey,
    HAGANE_SERVICE_HOST: 'x',
  };
  const node = await startProcess(['--nat:none', '--rln-relay=false'], {
    cwd: folder,
    env: { ...process.env, ...variables },
  });
  expect(node.rpcUrl).toBeUndefined();
  expect(await node.rest('GET /info')).toEqual([200, { listenAddresses: [node.address] }]);
  await eventually(() =>
    expect(node.printed.stderr).toMatch(/ INFO {2}the node has started peerId=16Uiu2/),
  );
  expect(node.printed.stderr).toContain('unknown variable variable=HAGANE_SERVICE_HOST');
  expect(node.printed.stderr).not.toContain(nodekey);
});

test.each([
  [
    ['--rpc-private', '--rpc-address:192.0.2.1', '--listen-address:127.0.0.1'],
    'must be a loopback address',
  ],
  [['--rln-relay'], "--rln-relay is nwaku's option for RLN"],
  [['--config-file=missing.toml'], '"missing.toml": there is no such file'],
])('%j is refused in one line', (flags, cause) => {
  const { status, stderr } = hagane(['node', ...flags], { cwd: folder, timeout: 60_000 });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^hagane: .*\n$/)]);
  expect(stderr).toContain(cause);
});

test('the help has every flag', () => {
  const { stdout } = hagane(['node', '--help']);
  for (const key of Object.keys(table)) expect(stdout).toContain(`  ${flagOf(key)} `);
});
