import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { streamPair } from '@libp2p/utils';
import { createNode } from 'hagane/waku/node';
import { expect, onTestFinished, test } from 'vitest';
import { muxers } from '../../dist/node/host/connections.js';
import { joinWrites } from '../../dist/node/host/joined-writes.js';
import { nodeOptions } from '../../dist/node/options/node-options.js';
import { flagOf } from '../../dist/node/options/table.js';
import { root, runModule, temporaryFolder } from '../support/process.js';
import {
  eventually,
  linked,
  loopback,
  message,
  portOf,
  startBarePeer,
  startNode,
} from './support.js';

process.env.HAGANE_RPC = process.env.HAGANE_REST = 'false';

const folder = temporaryFolder();
const command = [join(root, 'dist/cli/main.js'), 'node', '--listen-address:127.0.0.1'];
const runCommand = (...args) =>
  spawnSync(process.execPath, [...command, ...args], {
    cwd: folder,
    encoding: 'utf8',
    timeout: 60_000,
  });
const nodekey = 'b71c71a67e1177ad4e901695e1b4b9ee17ae16c6668d313eac2f96dbcda3f291';

test('the identity is made once, privately, even by two nodes at once', async () => {
  const dataDir = join(folder, 'new/data');
  const [a, b] = await Promise.all([startNode({ dataDir }), startNode({ dataDir })]);
  expect(a.peerId).toMatch(/^16Uiu2/);
  expect(b.peerId).toBe(a.peerId);
  expect(readdirSync(dataDir).filter((name) => !name.startsWith('store.'))).toEqual(['nodekey']);
  expect(statSync(join(dataDir, 'nodekey')).mode & 0o777).toBe(0o600);
  expect((await startNode({ dataDir, nodekey })).peerId).not.toBe(a.peerId);
});

test('a key file reads however it was saved, and a damaged one is left alone', async () => {
  const dataDir = join(folder, 'saved');
  const path = join(dataDir, 'nodekey');
  mkdirSync(dataDir);
  const { peerId } = await startNode({ nodekey });
  const text = `\ufeff0x${nodekey.toUpperCase()}\r\n`;
  for (const bytes of [text, Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
    writeFileSync(path, bytes);
    expect((await startNode({ dataDir })).peerId).toBe(peerId);
  }
  writeFileSync(path, nodekey.slice(1));
  await expect(startNode({ dataDir })).rejects.toThrow(`${path} must be a secp256k1 key`);
  expect(readFileSync(path, 'utf8')).toBe(nodekey.slice(1));
});

test('a static node is redialled after it restarts', async () => {
  const first = await startNode({ nodekey });
  const [address] = first.addresses;
  const follower = await startNode({ staticnode: address });
  await linked(first, follower);
  await first.stop();
  await expect(first.publish(message('late'))).rejects.toMatchObject({
    code: 'ERR_HAGANE_STOPPED',
  });
  await eventually(() => expect(follower.peers).toEqual([]));
  const second = await startNode({ nodekey, tcpPort: portOf(address) });
  await linked(second, follower);
  await follower.publish(message('again'));
  await eventually(() => expect(second.heard).toEqual(['again']));
});

test.each([
  [{ tcpport: 0 }, 'INVALID_OPTION'],
  [{ tcpPort: 65_536 }, 'OUT_OF_RANGE'],
  [{ relay: 1 }, 'INVALID_TYPE'],
  [{ shard: null }, 'INVALID_TYPE'],
  [{ staticnode: '/ip4/127.0.0.1/udp/1' }, 'INVALID_OPTION'],
  [{ nodekey: '00'.repeat(32) }, 'INVALID_KEY'],
  [{ maxMsgSize: '1 parsec' }, 'INVALID_OPTION'],
  [{ pubsubTopic: '/waku/2/rs/0/01' }, 'INVALID_SHARD'],
  [{ pubsubTopic: '\ud800' }, 'INVALID_FORMAT'],
  [{ pubsubTopic: '/waku/2/rs/1/0' }, 'WRONG_CLUSTER'],
])('createNode refuses %o', async (options, code) => {
  const refusal = { code: `ERR_HAGANE_${code}` };
  await expect(createNode({ ...loopback, ...options })).rejects.toMatchObject(refusal);
});

test('a misspelt option of a method is refused, not ignored', async () => {
  const node = await startNode();
  const refusal = { code: 'ERR_HAGANE_INVALID_OPTION' };
  await expect(node.publish(message('x'), { topic: 'other' })).rejects.toMatchObject(refusal);
  await expect(node.queryStore({}, { peerAddr: 'other' })).rejects.toMatchObject(refusal);
  await expect(node.queryStore({}, { signal: {} })).rejects.toThrow('must be an AbortSignal');
});

test('a query for a topic with a lone surrogate is refused', async () => {
  const node = await startNode();
  for (const query of [{ contentTopics: ['\udc00'] }, { pubsubTopic: '\udc00' }]) {
    await expect(node.queryStore(query)).rejects.toThrow('lone surrogate');
  }
});

test('a query can be aborted while its peer withholds its metadata', async () => {
  const node = await startNode();
  const controller = new AbortController();
  const { libp2p } = await startBarePeer({
    addresses: { listen: ['/ip4/127.0.0.1/tcp/0'] },
    handlers: { 'metadata/1.0.0': () => controller.abort() },
  });
  const options = { peer: String(libp2p.getMultiaddrs()[0]), signal: controller.signal };
  await expect(node.queryStore({}, options)).rejects.toMatchObject({ name: 'AbortError' });
  // The node is still waiting, so it was the signal that ended the query.
  const [{ streams }] = node.parts.host.libp2p.getConnections();
  await eventually(() =>
    expect(streams.map(({ protocol }) => protocol).join()).toMatch('metadata'),
  );
});

test('a write to a stream that is closing fails alone, and spares what is queued', async () => {
  const [stream, remote] = await streamPair();
  joinWrites(stream);
  stream.onMuxerNeedsDrain();
  stream.send(Uint8Array.of(1));
  const closing = stream.close();
  expect(() => stream.send(Uint8Array.of(2))).toThrow('closing');
  await new Promise(setImmediate);
  const arrival = once(remote, 'message');
  stream.onMuxerDrain();
  expect([...(await arrival)[0].data.subarray()]).toEqual([1]);
  await closing;
});

test('a connection that ends in its handshake gets no muxer, whose timer would outlive it', async () => {
  const [stream] = await streamPair();
  stream.abort(new Error('gone'));
  for (const muxer of muxers) expect(() => muxer().createStreamMuxer(stream)).toThrow('ended');
});

test('a peer that still writes, and reads late, gets what was sent before stop()', async () => {
  const leaving = await startNode();
  const staying = await startNode({ staticnode: leaving.addresses, standalone: true });
  await linked(leaving, staying);
  const [near, far] = [leaving, staying].map(
    ({ parts }) => parts.host.libp2p.getConnections()[0].maConn.socket,
  );
  far.pause();
  for (const text of ['a', 'b']) await leaving.publish(message(text.padEnd(100_000)));
  void leaving.stop();
  await once(near, 'finish');
  for (const text of ['1', '2', '3']) {
    await staying.publish(message(text));
    await new Promise(setImmediate);
  }
  far.resume();
  await eventually(() => expect(staying.peers).toEqual([]));
  expect(staying.heard.map((text) => text.trim())).toEqual(['1', '2', '3', 'a', 'b']);
});

test('stop() sends what was published and leaves no handle, nor does a failed start', () => {
  const printed = runModule(
    `
    import { setTimeout as sleep } from 'node:timers/promises';
    import { createNode } from 'hagane/waku/node';
    const options = { ...${JSON.stringify(loopback)}, websocketPort: 0 };
    const a = await createNode(options);
    const taken = Number(a.addresses[0].split('/')[4]);
    for (const key of ['tcpPort', 'websocketPort']) {
      await createNode({ ...options, [key]: taken }).catch((error) => console.log(error.code));
    }
    const b = await createNode({ ...options, staticnode: a.addresses[1] });
    while (b.relayPeers(b.topics[0]).length === 0) await sleep(5);
    const heard = new Promise((resolve) => a.onMessage(resolve));
    await b.publish({ contentTopic: '/a/1/b/c', payload: Uint8Array.of(7) });
    await b.stop();
    console.log((await heard).message.payload[0]);
    await a.stop();
    // Closed sockets leave the list a moment later.
    const open = () => process.getActiveResourcesInfo().filter((name) => name !== 'PipeWrap');
    for (let turn = 0; turn < 20 && open().length > 0; turn++) await sleep(1);
    console.log(open());
  `,
    { timeout: 60_000 },
  );
  expect(printed).toBe('EADDRINUSE\nEADDRINUSE\n7\n[]\n');
});

test.each(['SIGINT', 'SIGTERM'])(
  'hagane node prints its addresses and stops at %s',
  async (signal) => {
    const flags = [
      '--tcp-port',
      '0',
      '--websocket-support',
      '--websocket-port=0',
      '--filter',
      'FALSE',
      '--cluster-id:9',
      '--log-level=INFO',
    ];
    const child = spawn(process.execPath, [...command, ...flags], { cwd: folder });
    onTestFinished(() => child.kill('SIGKILL'));
    let [output, log] = ['', ''];
    child.stdout.on('data', (text) => (output += text));
    child.stderr.on('data', (text) => (log += text));
    await eventually(() =>
      expect(output).toMatch(/^Listening on \S+\nListening on \S+\/ws\/\S+\n/),
    );
    await startNode({ clusterId: 4, staticnode: output.split(/\s/)[2] });
    await eventually(() => expect(log).toContain('a peer of cluster 4: this is cluster 9'));
    child.kill(signal);
    expect(await once(child, 'close')).toEqual([0, null]);
    expect(log + output).not.toContain(
      readFileSync(join(folder, 'hagane-data/nodekey'), 'utf8').trim(),
    );
  },
);

test('stop() closes the WebSocket of a peer that has frozen', async () => {
  const child = spawn(process.execPath, [...command, '--tcp-port=0', '--websocket-port=0'], {
    cwd: folder,
  });
  onTestFinished(() => child.kill('SIGKILL'));
  const [address] = /\S+\/ws\/\S+/.exec(await once(child.stdout, 'data'));
  const node = await startNode({ staticnode: address });
  await eventually(() => expect(node.relayPeers(node.topics[0]).length).toBe(1));
  const { websocket } = node.parts.host.libp2p.getConnections()[0].maConn;
  child.kill('SIGSTOP');
  await node.stop();
  expect(websocket._socket.destroyed).toBe(true);
  expect(node.peers).toEqual([]);
});

test('a bad flag or a port in use is one line that shows no key', async () => {
  const port = portOf((await startNode()).addresses[0]);
  for (const [flag, reason] of [
    [`--tcp-port=${port}`, `address already in use 127.0.0.1:${port}`],
    ['--tcp-port=a\nb', '--tcp-port must be an integer'],
    ['--shard', 'argument missing'],
    [`--nodekey=${nodekey}0`, '--nodekey must be'],
    [`--node-key:${nodekey}`, 'Did you mean --nodekey?'],
    [nodekey, 'too many arguments'],
  ]) {
    const { status, stdout, stderr } = runCommand(flag);
    expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
    expect(stderr).toMatch(/^hagane: .*\n$/);
    expect(stderr).toContain(reason);
    expect(stderr).not.toContain(nodekey.slice(0, 16));
  }
});

test('the help and the manual name every flag', () => {
  const help = runCommand('--help').stdout;
  const manual = readFileSync(join(root, 'docs/node.md'), 'utf8');
  for (const flag of Object.keys(nodeOptions).map(flagOf)) {
    expect(help).toContain(`${flag} `);
    expect(manual).toContain(`\`${flag}\``);
  }
});
