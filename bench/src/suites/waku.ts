// npm run bench -- waku [relay] [filter] [idle] [memory]: 1 KiB messages, each side in its own
// process, on loopback. The last two take half a minute or more, and run only when named.
import { fileURLToPath } from 'node:url';
import { median } from '../../../dist/cli/interleave.js';
import { matches, report, type Timing } from '../race.js';
import { startChild, stopChildren, type Remote } from '../waku/child.js';
import type { RelayNode } from '../waku/our-node.js';
import type { PlainSender } from '../waku/plain-sender.js';
import type { Subscribers } from '../waku/subscribers.js';
import { contentTopic } from '../waku/traffic.js';

const audience = 20;

/** A sender and its receiver, who gets `copies` of each message. */
interface Flow {
  name: string;
  sender: { send(count: number): Promise<unknown>; cpu(): Promise<number> };
  receiver: { arrived(total: number): Promise<void> };
  copies: number;
  sent: number;
}

interface Load {
  messages: number;
  batch: number;
  /** Batches in flight. */
  lanes: number;
}

/** Returns the wall time and the sender's CPU time for each copy that arrived. */
async function drive(
  flow: Flow,
  { messages, batch, lanes }: Load,
): Promise<{ wall: number; cpu: number }> {
  const last = flow.sent + messages;
  async function lane(): Promise<void> {
    while (flow.sent < last) {
      flow.sent += batch;
      await Promise.all([flow.sender.send(batch), flow.receiver.arrived(flow.sent * flow.copies)]);
    }
  }
  const cpuBefore = await flow.sender.cpu();
  const start = performance.now();
  await Promise.all(Array.from({ length: lanes }, lane));
  const wall = (performance.now() - start) * 1e6;
  const cpu = (await flow.sender.cpu()) - cpuBefore;
  return { wall: wall / messages / flow.copies, cpu: cpu / messages / flow.copies };
}

/** Takes turns, and reports the median of five rounds after two to warm up. */
async function compare(
  name: string,
  flows: Flow[],
  load: Load,
  clock: 'wall' | 'cpu',
): Promise<void> {
  const times = flows.map((): number[] => []);
  for (let round = 0; round < 7; round++) {
    for (const [i, flow] of flows.entries()) times[i].push((await drive(flow, load))[clock]);
  }
  const [ours, ...peers] = flows.map((flow, i): Timing => ({
    name: flow.name,
    ns: median(times[i].slice(2)),
  }));
  report(name, ours, peers);
}

async function relayPair(
  name: string,
  module: string,
): Promise<Flow & Record<'sender' | 'receiver', Remote<RelayNode>>> {
  const [sender, receiver] = await Promise.all([
    startChild<RelayNode>(module),
    startChild<RelayNode>(module),
  ]);
  await sender.link(await receiver.address());
  return { name, sender, receiver, copies: 1, sent: 0 };
}

async function fanOut(name: string, idle = 0): Promise<Flow> {
  const [sender, receiver] = await Promise.all([
    startChild<RelayNode>('our-node'),
    startChild<Subscribers>('subscribers'),
  ]);
  const address = await sender.address();
  await receiver.add(address, Array<string>(audience).fill(contentTopic));
  if (idle > 0) {
    const others = Array.from({ length: idle }, (_, i) => `/bench/1/other-${i}/proto`);
    await (await startChild<Subscribers>('subscribers')).add(address, others);
  }
  return { name, sender, receiver, copies: audience, sent: 0 };
}

async function plainFanOut(): Promise<Flow> {
  const [sender, receiver] = await Promise.all([
    startChild<PlainSender>('plain-sender'),
    startChild<Subscribers>('subscribers'),
  ]);
  await receiver.add(await sender.address(), Array<null>(audience).fill(null));
  await sender.open(audience);
  return { name: 'plain libp2p', sender, receiver, copies: audience, sent: 0 };
}

/** js-waku is large, so the benchmark borrows it from the interoperability tests. */
async function installJsWaku(): Promise<void> {
  const fromRoot = (path: string): URL => new URL(`../../../${path}`, import.meta.url);
  const checkout = (await import(fromRoot('scripts/build/checkout.js').href)) as {
    installDependencies(folder: string): void;
  };
  checkout.installDependencies(fileURLToPath(fromRoot('test/interop')));
}

const cases: Record<string, () => Promise<void>> = {
  async relay() {
    await installJsWaku();
    const flows = await Promise.all([
      relayPair('hagane', 'our-node'),
      relayPair('@waku/relay', 'js-waku-node'),
    ]);
    await compare(
      'waku relay, per message',
      flows,
      { messages: 4000, batch: 250, lanes: 2 },
      'wall',
    );
  },
  async filter() {
    const flows = await Promise.all([fanOut('hagane'), plainFanOut()]);
    await compare(
      'waku filter CPU, 100 in flight',
      flows,
      { messages: 500, batch: 50, lanes: 2 },
      'cpu',
    );
    await compare(
      'waku filter CPU, 1 in flight',
      flows,
      { messages: 100, batch: 1, lanes: 1 },
      'cpu',
    );
  },
  async idle() {
    const flows = await Promise.all([fanOut('with 1,000 others', 1000), fanOut('without')]);
    await compare(
      'waku filter CPU, idle peers',
      flows,
      { messages: 2000, batch: 50, lanes: 2 },
      'cpu',
    );
  },
  async memory() {
    const flow = await relayPair('hagane', 'our-node');
    while (flow.sent < 1_000_000) {
      await drive(flow, { messages: 100_000, batch: 250, lanes: 2 });
      const sides = await Promise.all([flow.sender.memory(), flow.receiver.memory()]);
      const [sender, receiver] = sides.map(
        (side) => `${side.live} MiB live, ${side.resident} resident`,
      );
      console.log(
        `waku memory after ${flow.sent} messages: sender ${sender}; receiver ${receiver}`,
      );
    }
  },
};

export async function run(args: string[]): Promise<void> {
  for (const [name, measure] of Object.entries(cases)) {
    const isQuick = name === 'relay' || name === 'filter';
    if (!args.includes(name) && !(isQuick && matches(`waku ${name}`, args))) continue;
    await measure().finally(stopChildren);
  }
}
