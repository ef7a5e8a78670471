// One benchmark case: check that the rivals agree, time them interleaved, print the ratio.
import { isDeepStrictEqual } from 'node:util';
import { formatTime } from '../../dist/cli/format.js';
import { interleave } from '../../dist/cli/interleave.js';

export interface Rival {
  name: string;
  run: () => unknown;
  /** The output to compare, where that is not what `run` returns. */
  output?: () => unknown;
}

export interface Case {
  /** Words that filters match, such as `sha256 64B`. */
  name: string;
  /** The bytes that one operation handles, to print a rate. */
  bytes?: number;
  ours: Rival;
  peers: Rival[];
}

export interface Timing {
  name: string;
  ns: number;
}

export interface Result {
  name: string;
  ours: Timing;
  /** Fastest first. */
  peers: Timing[];
  /** The fastest peer's time divided by ours. */
  ratio: number;
}

const schedule = { rounds: 15, turnMs: 8 };
let count = 0;

export function casesRun(): number {
  return count;
}

/** Whether each filter starts a word of the name. */
export function matches(name: string, filters: readonly string[]): boolean {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_/]/g, '');
  const words = plain(name).split(/[ .]/);
  return filters.every((filter) => words.some((word) => word.startsWith(plain(filter))));
}

export function formatSize(bytes: number): string {
  if (bytes >= 1 << 20) return `${bytes / (1 << 20)}MiB`;
  return bytes >= 1024 ? `${bytes / 1024}KiB` : `${bytes}B`;
}

export { formatTime };

function outputOf({ run, output }: Rival): unknown {
  const returned = run();
  const value = output ? output() : returned;
  return value instanceof Uint8Array ? Buffer.from(value) : value;
}

/** Prints a case that was timed elsewhere, such as one that waits for I/O. */
export function report(name: string, ours: Timing, unsorted: Timing[], bytes?: number): Result {
  const peers = unsorted.toSorted((a, b) => a.ns - b.ns);
  const ratio = peers[0].ns / ours.ns;
  const rate = bytes ? `, ${(bytes / ours.ns).toFixed(2)} GB/s` : '';
  const others = peers.map((peer) => `${peer.name} ${formatTime(peer.ns)}`).join(', ');
  const figure = `${ratio.toFixed(2).padStart(6)}x  ${ours.name} ${formatTime(ours.ns)}${rate}`;
  console.log(`${name.padEnd(30)}${figure}  |  ${others}`);
  count++;
  return { name, ours, peers, ratio };
}

export async function race({ name, bytes, ours, peers }: Case): Promise<Result> {
  const expected = outputOf(ours);
  if (expected === undefined) throw new Error(`${name}: there is no output to compare`);
  for (const peer of peers) {
    if (!isDeepStrictEqual(outputOf(peer), expected)) {
      throw new Error(`${name}: ${peer.name} and ${ours.name} disagree`);
    }
  }
  const rivals = [ours, ...peers];
  const operations = rivals.map((rival) => rival.run);
  const times = await interleave(operations, schedule);
  const [first, ...rest] = rivals.map((rival, i) => ({ name: rival.name, ns: times[i] }));
  return report(name, first, rest, bytes);
}

/** Races the cases that the filters select. */
export async function raceAll(cases: Iterable<Case>, filters: string[]): Promise<Result[]> {
  const results: Result[] = [];
  for (const each of cases) if (matches(each.name, filters)) results.push(await race(each));
  return results;
}
