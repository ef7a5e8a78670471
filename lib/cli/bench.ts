// `hagane bench`: this machine, beside node:crypto.
import { createHmac, getHashes, hash as nodeHash, randomBytes } from 'node:crypto';
import { cpus } from 'node:os';
import { blake3, getHash, hmac, sha256 } from '../digest/index.js';
import { withCode } from '../errors.js';
import { bar, formatBytes, formatTime } from './format.js';
import { interleave } from './interleave.js';

interface Row {
  name: string;
  ours: () => Uint8Array;
  node?: () => Uint8Array;
}

const NAMES = ['md5', 'sha1', 'sha256', 'sha512', 'sha3-256', 'blake2b512', 'blake2s256'];
const BAR_WIDTH = 36;
const schedule = { rounds: 13, turnMs: 15 };

function rowsFor(data: Uint8Array): Row[] {
  const key = randomBytes(32);
  const mac = hmac(sha256, key);
  const shared = NAMES.filter((name) => getHashes().includes(name)).map((name): Row => {
    const hash = getHash(name);
    return { name: hash.name, ours: () => hash(data), node: () => nodeHash(name, data, 'buffer') };
  });
  return [
    ...shared,
    {
      name: 'hmac-sha256',
      ours: () => mac(data),
      node: () => createHmac('sha256', key).update(data).digest(),
    },
    { name: 'blake3', ours: () => blake3(data) },
  ];
}

async function timeRow({ name, ours, node }: Row): Promise<number[]> {
  if (node && Buffer.compare(ours(), node()) !== 0) {
    throw withCode('ERR_HAGANE_INTERNAL', new Error(`${name} disagrees with node:crypto`));
  }
  return interleave(node ? [ours, node] : [ours], schedule);
}

async function printSection(
  title: string,
  size: number,
  figure: (ns: number) => string,
): Promise<void> {
  console.log(`\n${title} (a longer bar is faster)`);
  const rows = rowsFor(randomBytes(size));
  const times: number[][] = [];
  for (const row of rows) times.push(await timeRow(row));
  const fastest = Math.min(...times.flat());
  const line = (name: string, who: string, ns: number): string =>
    `  ${name.padEnd(12)}${who.padEnd(7)}${bar(fastest / ns, BAR_WIDTH)} ${figure(ns).padStart(10)}`;
  rows.forEach(({ name, node }, i) => {
    const [ours, theirs] = times[i];
    console.log(line(name, 'hagane', ours) + (node ? `  ${(theirs / ours).toFixed(2)}x` : ''));
    console.log(
      node ? line('', 'node', theirs).replaceAll('█', '░') : `${' '.repeat(14)}node   has none`,
    );
  });
}

export async function runBench(): Promise<void> {
  console.log(`${cpus().at(0)?.model ?? process.arch}, Node ${process.version}, one thread`);
  await printSection('64 bytes', 64, formatTime);
  await printSection('1 MiB', 1 << 20, (ns) => `${formatBytes((2 ** 20 * 1e9) / ns)}/s`);
}
