// npm run bench -- api [rpc|rest]: publishes of 1 KiB on 16 connections, beside bare fastify.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from '../../../dist/cli/interleave.js';
import { publishFor } from '../api/load.js';
import type { Servers, Urls } from '../api/servers.js';
import { matches, report, type Timing } from '../race.js';
import { startChild, stopChildren, type Remote } from '../waku/child.js';

const turnMs = 150;
const rounds = 9;
/** V8 has not optimized a server before its first ten thousand requests or so. */
const warmUp = { publishes: 15_000, turns: 20 };

interface Target {
  name: string;
  child: Remote<Servers>;
  urls: Urls;
}

async function start(
  name: string,
  open: (child: Remote<Servers>) => Promise<Urls>,
): Promise<Target> {
  const child = await startChild<Servers>('../api/servers');
  return { name, child, urls: await open(child) };
}

/** Nanoseconds of wall time, and of the server's CPU, for each publish. */
async function turn({ name, child, urls }: Target, api: keyof Urls): Promise<number[]> {
  const [acceptedBefore, cpuBefore] = [await child.accepted(), await child.cpu()];
  const startedAt = performance.now();
  const count = await publishFor(turnMs, api, urls[api]);
  const wall = (performance.now() - startedAt) * 1e6;
  const cpu = (await child.cpu()) - cpuBefore;
  if ((await child.accepted()) - acceptedBefore !== count) throw new Error(`${name} lost messages`);
  return [wall / count, cpu / count];
}

async function compare(api: keyof Urls, targets: Target[]): Promise<void> {
  const turns = targets.map((): number[][] => []);
  for (const { urls } of targets) {
    for (let i = 0, sent = 0; i < warmUp.turns && sent < warmUp.publishes; i++) {
      sent += await publishFor(turnMs, api, urls[api]);
    }
  }
  for (let round = 0; round < rounds; round++) {
    for (const [i, target] of targets.entries()) turns[i].push(await turn(target, api));
  }
  const medians = (clock: number): Timing[] =>
    targets.map(({ name }, i) => ({
      name,
      ns: median(turns[i].map((times) => times[clock])),
    }));
  for (const [clock, unit] of ['time', 'CPU'].entries()) {
    const [bare, ...ours] = medians(clock);
    for (const each of ours) report(`api ${api} ${unit}`, each, [bare]);
  }
  const rates = medians(0).map(({ name, ns }) => `${name} ${Math.round(1e9 / ns)}`);
  console.log(`api ${api} publishes a second: ${rates.join(', ')}`);
}

/** Runs the APIs that the filters select. */
export async function run(filters: string[]): Promise<void> {
  const apis = (['rpc', 'rest'] as const).filter((api) => matches(`api ${api}`, filters));
  if (apis.length === 0) return;
  const folder = mkdtempSync(join(tmpdir(), 'hagane-bench-'));
  try {
    const targets = await Promise.all([
      start('fastify', (child) => child.bare()),
      start('store off', (child) => child.hagane(null)),
      start('store on', (child) => child.hagane(folder)),
    ]);
    for (const api of apis) await compare(api, targets);
  } finally {
    stopChildren();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
