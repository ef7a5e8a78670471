import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { encodeMessage } from 'hagane/waku';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { eventually, message, numbered, shard0, startNode } from '../node/support.js';
import { hex } from '../support/bytes.js';
import { root, run } from '../support/process.js';

const program = join(root, '.cache/go-peer');

beforeAll(() => {
  run('go', ['build', '-o', program], { cwd: join(root, 'test/interop/go-peer') });
}, 300_000);

async function startGoPeer(node) {
  const child = spawn(program, [node.addresses[0], shard0], { stdio: ['pipe', 'pipe', 'inherit'] });
  onTestFinished(() => child.kill());
  const lines = [];
  createInterface(child.stdout).on('line', (line) => lines.push(line));
  await eventually(() => expect(lines.shift()).toBe('ready'));
  return { lines, publish: (line) => child.stdin.write(`${line}\n`) };
}

test('go-libp2p relays to, from and through a node, over TCP and yamux', async () => {
  const node = await startNode();
  const [first, second] = [await startGoPeer(node), await startGoPeer(node)];
  await eventually(() => expect(node.relayPeers(shard0).length).toBe(2));
  const muxers = node.parts.host.libp2p.getConnections().map((each) => each.multiplexer);
  expect(muxers).toEqual(['/yamux/1.0.0', '/yamux/1.0.0']);
  // Some are larger than a Noise frame, and together than yamux's window.
  const batch = (name) =>
    numbered(100).map((text) => message(`${name} ${text}`.padEnd(text % 10 ? 0 : 100_000)));
  const asLines = (messages) => messages.map((each) => hex(encodeMessage(each))).sort();

  const ours = batch('ours');
  for (const each of ours) await node.publish(each);
  for (const peer of [first, second]) {
    await eventually(() => expect(peer.lines.length).toBe(100));
    expect(peer.lines.splice(0).sort()).toEqual(asLines(ours));
  }

  const theirs = asLines(batch('theirs'));
  theirs.forEach(first.publish);
  await eventually(() => expect(second.lines.length).toBe(100));
  expect(second.lines.sort()).toEqual(theirs);
  expect([node.heard.length, first.lines.length]).toEqual([200, 0]);
});
