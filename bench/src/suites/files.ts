// A cached 1 GiB file, the event loop while hashing, and the time that an import takes.
import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { blake3, hashFile, sha256 } from 'hagane/digest';
import { median } from '../../../dist/cli/interleave.js';
import { matches, report } from '../race.js';

const GiB = 1 << 30;
const ROUNDS = 5;
const root = fileURLToPath(new URL('../../..', import.meta.url));

/** Each gives a hex digest. Ours comes first. */
type Rivals = Record<string, () => Promise<unknown>>;

async function raceSlow(name: string, rivals: Rivals): Promise<void> {
  const entries = Object.entries(rivals).map(([rival, run]) => ({
    name: rival,
    run,
    samples: [] as number[],
  }));
  const digests = new Set<string>();
  for (let round = 0; round < ROUNDS; round++) {
    for (const { run, samples } of entries) {
      const start = performance.now();
      digests.add(String(await run()));
      samples.push(1e6 * (performance.now() - start));
    }
    if (digests.size > 1) throw new Error(`${name}: the rivals disagree`);
  }
  const [ours, ...peers] = entries.map((entry) => ({
    name: entry.name,
    ns: median(entry.samples),
  }));
  report(name, ours, peers, GiB);
}

function command(program: string, ...args: string[]): () => Promise<string> {
  return () => Promise.resolve(execFileSync(program, args, { encoding: 'utf8' }).slice(0, 64));
}

async function viaNodeStream(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 }))
    hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** The longest that a 1 ms timer was kept waiting past its time. */
async function longestStall(work: () => Promise<unknown>): Promise<number> {
  let last = performance.now();
  let longest = 0;
  const tick = (): void => {
    const now = performance.now();
    longest = Math.max(longest, now - last - 1);
    last = now;
  };
  const timer = setInterval(tick, 1);
  await work();
  tick();
  clearInterval(timer);
  return longest;
}

async function printStalls(name: string, works: Rivals): Promise<void> {
  for (const [work, run] of Object.entries(works)) {
    const stalls: number[] = [];
    for (let round = 0; round < ROUNDS; round++) stalls.push(await longestStall(run));
    const figures = `median ${median(stalls).toFixed(1)} ms, worst ${Math.max(...stalls).toFixed(1)} ms`;
    console.log(`${name}, ${work}: ${figures}`);
  }
}

function printImportTime(name: string): Promise<void> {
  const timeAfter = (prelude: string): string => {
    const script = `${prelude}; const t = performance.now(); await import('hagane/digest'); console.log(performance.now() - t)`;
    const args = ['--input-type=module', '-e', script];
    const times = Array.from({ length: 15 }, () =>
      parseFloat(execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' })),
    );
    return `${median(times).toFixed(1)} ms`;
  };
  // The first file also starts Node's module loader. In a program, its own entry file does that.
  const warm = timeAfter("await import('./dist/version.js')");
  console.log(`${name}: ${warm} after another file, ${timeAfter('')} as the first`);
  return Promise.resolve();
}

function casesFor(path: string, data: Uint8Array): Record<string, (name: string) => Promise<void>> {
  const sum = (algorithm: string): Rivals[string] =>
    command(process.execPath, join(root, 'dist/cli/main.js'), 'sum', '-a', algorithm, path);
  return {
    'hashFile sha256': (name) =>
      raceSlow(name, {
        hagane: () => hashFile(sha256, path),
        'node:crypto stream': () => viaNodeStream(path),
      }),
    'hashFile blake3': (name) =>
      raceSlow(name, {
        hagane: () => hashFile(blake3, path),
        'hagane with threads: 1': () => hashFile(blake3, path, { threads: 1 }),
      }),
    'sum sha256': (name) =>
      raceSlow(name, {
        hagane: sum('sha256'),
        openssl: command('openssl', 'dgst', '-sha256', '-r', path),
        sha256sum: command('sha256sum', path),
      }),
    'sum blake3': (name) =>
      raceSlow(name, { hagane: sum('blake3'), b3sum: command('b3sum', path) }),
    'longest stall': (name) =>
      printStalls(name, {
        'an idle process': () => setTimeout(600),
        'sha256.async': () => sha256.async(data),
        'blake3.async': () => blake3.async(data),
        'hashFile sha256': () => hashFile(sha256, path),
        'hashFile blake3': () => hashFile(blake3, path),
      }),
    'import hagane/digest': printImportTime,
  };
}

export async function run(filters: string[]): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'hagane-bench-'));
  try {
    const path = join(folder, 'data');
    const data = Buffer.allocUnsafeSlow(GiB);
    const cases = Object.entries(casesFor(path, data)).filter(([name]) => matches(name, filters));
    if (cases.length > 0) writeFileSync(path, data.fill(randomBytes(1_000_003)), { flush: true });
    for (const [name, runCase] of cases) {
      await runCase(name).catch((error: unknown) => {
        const { code, path: tool } = error as NodeJS.ErrnoException;
        if (code !== 'ENOENT') throw error;
        console.log(`${name}: skipped, since ${String(tool)} is not installed`);
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
