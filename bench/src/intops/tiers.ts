// Builds native/bench/intops.c, runs it, and prints each dispatcher beside its tiers.
import { execFileSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const families = ['add', 'sub', 'mul', 'muladd', 'division', 'composite'];
export const kinds = ['latency', 'throughput'];

const columns = ['dispatch', 'pure', 'intrinsics', 'inline_c', 'inline_asm'];
const root = fileURLToPath(new URL('../../..', import.meta.url));

interface Row {
  picked: string;
  ns: Map<string, number>;
}

/** Needs CMake. `CC` chooses the compiler, and `CFLAGS` can hold `-DHAGANE_NO_…`. */
function build(): string {
  const folder = join(root, '.cache/cmake', `bench-${basename(process.env.CC ?? 'cc')}`);
  const flags = `-DCMAKE_C_FLAGS=${process.env.CFLAGS ?? ''}`;
  execFileSync('cmake', ['-S', join(root, 'native'), '-B', folder, flags]);
  execFileSync('cmake', ['--build', folder, '--target', 'intops_bench']);
  return join(folder, 'intops_bench');
}

function measure(program: string, kind: string, chosen: string[]): Map<string, Row> {
  const rows = new Map<string, Row>();
  const output = execFileSync(program, [kind, ...chosen], { encoding: 'utf8' });
  for (const line of output.trim().split('\n')) {
    const [name, picked, tier, ns] = line.split(' ');
    const row = rows.get(name) ?? { picked, ns: new Map<string, number>() };
    rows.set(name, row);
    row.ns.set(tier, Number(ns));
  }
  return rows;
}

function printLine(name: string, cells: string[], picked: string, lag: string): void {
  const figures = cells.map((cell) => cell.padStart(11)).join('');
  console.log(`${name.padEnd(26)}${figures}  ${picked.padEnd(11)}${lag.padStart(7)}`);
}

function print(kind: string, rows: Map<string, Row>): void {
  const format = (ns: number): string =>
    kind === 'latency' ? ns.toFixed(2) : (1e3 / ns).toFixed(0);
  const percent = (lag: number): string => `${(100 * lag).toFixed(0)}%`;
  printLine(
    kind === 'latency' ? 'latency, ns' : 'throughput, millions/s',
    columns,
    'picked',
    'behind',
  );
  let worst = 0;
  for (const [name, { picked, ns }] of rows) {
    const lag = (ns.get('dispatch') ?? NaN) / Math.min(...ns.values()) - 1;
    const cells = columns.map((tier) => ns.get(tier)).map((time) => (time ? format(time) : '-'));
    printLine(name, cells, picked, percent(lag));
    worst = Math.max(worst, lag);
  }
  console.log(`The furthest that a dispatcher is behind its best tier: ${percent(worst)}\n`);
}

/** Prints a table for each kind. */
export function timeTiers(chosenKinds: string[], chosenFamilies: string[]): void {
  if (chosenFamilies.length === 0) return;
  const program = build();
  for (const kind of chosenKinds) print(kind, measure(program, kind, chosenFamilies));
}
