// One seeded run of faults, for any light client: three node processes, a sender and a receiver.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { toHex } from 'hagane/bytes';
import { generateSecretKey } from 'hagane/waku';
import { createLightClient } from 'hagane/waku/node';
import { onTestFinished } from 'vitest';
import { root } from '../support/process.js';
import { startLink } from './client-support.js';
import { chat, numbered, textOf } from './support.js';

export const messageCount = 2000;
export const clusterId = 42;
const burst = 20;
const burstEveryMs = 100;
const storableMs = 20_000;

const nodeProgram = `
  import { createNode } from 'hagane/waku/node';
  const node = await createNode(JSON.parse(process.argv[1]));
  console.log(node.addresses[1]);
  process.stdin.on('end', () => process.exit()).resume();`;

/** Integers below a bound, from a Lehmer generator. */
function seeded(seed) {
  let state = (seed * 7919) % 0x7fffffff || 1;
  return (bound) => (state = (state * 48_271) % 0x7fffffff) % bound;
}

/** Faults by the message at which each begins. They overlap as they happen to. */
function scheduleOf(seed) {
  const below = seeded(seed);
  const kinds = [
    ...['kill', 'kill', 'kill', 'kill'],
    ...['sender', 'sender', 'receiver', 'receiver'],
    ...['sender link', 'sender link', 'receiver link', 'receiver link'],
  ];
  return kinds.map((kind) => ({
    kind,
    at: 50 + below(messageCount - 100),
    node: below(3),
    ms: 100 + below(1400),
  }));
}

/** A node in a process of its own, behind a `door` whose address survives its restarts. */
function nodeProcess(door, options) {
  let child;
  const node = {
    door,
    async start() {
      const args = ['--input-type=module', '-e', nodeProgram, JSON.stringify(options)];
      child = spawn(process.execPath, args, { cwd: root, stdio: ['pipe', 'pipe', 'inherit'] });
      const { value } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
      if (!value) throw new Error('a node did not start');
      door.target = value;
      door.mend();
    },
    async kill() {
      door.cut();
      if (child.kill('SIGKILL')) await once(child, 'exit');
    },
  };
  onTestFinished(() => node.kill());
  return node;
}

async function startNetwork(folder) {
  const doors = await Promise.all(numbered(3).map(() => startLink()));
  const nodes = doors.map((door, i) =>
    nodeProcess(door, {
      listenAddress: '127.0.0.1',
      tcpPort: 0,
      websocketPort: 0,
      clusterId,
      nodekey: toHex(generateSecretKey()),
      dataDir: join(folder, `node-${i}`),
      store: true,
      standalone: false,
      staticnode: doors.slice(0, i).map(({ port }) => `/ip4/127.0.0.1/tcp/${port}/ws`),
      logLevel: 'silent',
    }),
  );
  await Promise.all(nodes.map((node) => node.start()));
  return nodes;
}

/** Our client, as `runFaults` wants one. */
export async function startOurs(peers) {
  const client = await createLightClient({ peers, clusterId, logLevel: 'silent' });
  onTestFinished(() => client.stop());
  return {
    subscribe: (listener) => client.subscribe([chat], listener),
    send: (payload) => client.send({ contentTopic: chat, payload }),
  };
}

/**
 * `start(peers)` makes a client with `subscribe(listener)`, and `send(payload)`, which resolves to a
 * `timestamp` if a node acknowledged the message. Once the faults are over, the receiver gets until
 * `graceMs` to fetch what it lacks; then it is watched for `lingerMs` for anything that comes twice.
 */
export async function runFaults({ seed, folder, start, graceMs, lingerMs }) {
  const nodes = await startNetwork(folder);
  const links = {};
  const clients = {};
  for (const role of ['sender', 'receiver']) {
    links[role] = await Promise.all(nodes.map(({ door }) => startLink(door.address)));
    clients[role] = await start(links[role].map(({ address }) => address));
  }
  const arrivals = new Map();
  await clients.receiver.subscribe((message) => {
    arrivals.set(textOf(message), (arrivals.get(textOf(message)) ?? 0) + 1);
  });
  // The nodes refuse messages until they have found each other.
  for (let tries = 0; !arrivals.has('ready'); tries++) {
    if (tries === 200) throw new Error('the network did not come up');
    await clients.sender.send(Buffer.from('ready')).catch(() => undefined);
    await sleep(250);
  }

  const lives = nodes.map(() => Promise.resolve());
  async function inflict({ kind, node, ms }) {
    if (kind === 'kill') {
      const restart = () => nodes[node].kill().then(() => sleep(ms).then(nodes[node].start));
      return (lives[node] = lives[node].then(restart));
    }
    const [role, isOneLink] = kind.split(' ');
    const broken = isOneLink ? [links[role][node]] : links[role];
    for (const link of broken) link.cut();
    await sleep(ms);
    for (const link of broken) link.mend();
  }

  const acknowledged = [];
  const storable = [];
  async function send(text) {
    const sent = await clients.sender.send(Buffer.from(text)).catch(() => undefined);
    if (!sent) return;
    acknowledged.push(text);
    if (Date.now() - Number(sent.timestamp / 1_000_000n) < storableMs) storable.push(text);
  }

  const schedule = scheduleOf(seed);
  const work = [];
  for (const [i, text] of numbered(messageCount).entries()) {
    work.push(...schedule.filter(({ at }) => at === i).map(inflict), send(text));
    if (i % burst === burst - 1) await sleep(burstEveryMs);
  }
  await Promise.all(work);

  const missing = () => storable.filter((text) => !arrivals.has(text));
  const calmAt = performance.now();
  while (missing().length > 0 && performance.now() - calmAt < graceMs) await sleep(20);
  const completeAfterMs = missing().length > 0 ? null : Math.round(performance.now() - calmAt);
  await sleep(lingerMs);
  arrivals.delete('ready');
  return {
    acknowledged: acknowledged.length,
    storable: storable.length,
    lost: missing().length,
    twice: [...arrivals.values()].filter((count) => count > 1).length,
    arrived: arrivals.size,
    completeAfterMs,
  };
}

/** The seeds in `FAULT_SEEDS`, such as `1,2,3`. */
export const seeds = (process.env.FAULT_SEEDS ?? '1').split(',').map(Number);
