import {
  createHash as nodeCreateHash,
  createHmac,
  hash as nodeHash,
  randomBytes,
} from 'node:crypto';
import { hash as hashtree } from '@chainsafe/hashtree';
import * as compatible from 'hagane/crypto';
import { getHash, hashes, hmac, sha256 } from 'hagane/digest';
import { formatSize, type Case, type Rival } from '../race.js';
import { nodeName, peersFor, WASM } from './peers.js';

const MiB = 1 << 20;
const ITEMS = 1024;
const pool = randomBytes(16 * MiB);
const ours = (run: () => unknown): Rival => ({ name: 'hagane', run });

export function* singleMessages(): Generator<Case> {
  for (const name of Object.keys(WASM)) {
    const hash = getHash(name);
    for (const bytes of [64, 1024, MiB]) {
      const data = pool.subarray(0, bytes);
      yield {
        name: `${name} ${formatSize(bytes)}`,
        bytes,
        ours: ours(() => hash(data)),
        peers: peersFor(hash, data),
      };
    }
  }
}

export function* otherCalls(): Generator<Case> {
  const data = pool.subarray(0, 64);
  const key = pool.subarray(64, 96);
  const text = pool.toString('hex', 0, 32);
  const mac = hmac(sha256, key);
  const viaNode = (): Buffer => createHmac('sha256', key).update(data).digest();
  const pairs: [string, () => unknown, () => unknown][] = [
    ['hmac prepared', () => mac(data), viaNode],
    ['hmac fresh', () => hmac(sha256, key)(data), viaNode],
    [
      'createHash',
      () => compatible.createHash('sha256').update(data).digest(),
      () => nodeCreateHash('sha256').update(data).digest(),
    ],
    ['createHmac', () => compatible.createHmac('sha256', key).update(data).digest(), viaNode],
    ['text-to-hex', () => compatible.hash('sha256', text), () => nodeHash('sha256', text)],
  ];
  for (const [name, run, theirs] of pairs) {
    yield { name: `${name} 64B`, ours: ours(run), peers: [{ name: 'node:crypto', run: theirs }] };
  }
}

/** Every peer's single call, in a loop. */
function loops(name: string, messages: Buffer[]): Rival[] {
  const calls = messages.map((message) => peersFor(getHash(name), message));
  return calls[0]
    .filter((rival) => rival.name !== '@chainsafe/hashtree')
    .map((rival, i) => {
      const runs = calls.map((rivals) => rivals[i].run);
      const run = (): Uint8Array[] => runs.map((each) => each() as Uint8Array);
      return { name: `${rival.name} loop`, run, output: () => Buffer.concat(run()) };
    });
}

export function* batches(wanted: (name: string) => boolean): Generator<Case> {
  // SHA3-256 would repeat Keccak-256.
  for (const name of Object.keys(WASM).filter((each) => each !== 'sha3_256')) {
    const hash = getHash(name);
    const packed = { name: `${name}.packed ${ITEMS}x64B`, bytes: ITEMS * 64 };
    if (wanted(packed.name)) {
      const input = pool.subarray(0, packed.bytes);
      const peers = loops(
        name,
        Array.from({ length: ITEMS }, (_, i) => input.subarray(64 * i, 64 * i + 64)),
      );
      if (name === 'sha256')
        peers.push({ name: '@chainsafe/hashtree', run: () => hashtree(input) });
      yield { ...packed, ours: ours(() => hash.packed(input, 64)), peers };
    }
    const mixed = `${name}.many 256x0-4KiB`;
    if (wanted(mixed)) {
      const messages = Array.from({ length: 256 }, (_, i) =>
        pool.subarray(4096 * i, 4096 * i + ((i * 2657) % 4096)),
      );
      const run = (): Uint8Array[] => hash.many(messages);
      const bytes = messages.reduce((sum, message) => sum + message.length, 0);
      yield {
        name: mixed,
        bytes,
        ours: { ...ours(run), output: () => Buffer.concat(run()) },
        peers: loops(name, messages),
      };
    }
  }
}

/** Every algorithm that Node has, at every scale. */
export function* sweep(): Generator<Case> {
  for (const hash of hashes) {
    const name = nodeName(hash);
    if (name === undefined) continue;
    // Node's SHAKE gives half as much.
    const options = name.startsWith('shake') ? { length: hash.outputLength / 2 } : undefined;
    for (const bytes of [0, 256, 4096, 65536, 16 * MiB]) {
      const data = pool.subarray(0, bytes);
      const peers = [{ name: 'node:crypto', run: () => nodeHash(name, data, 'buffer') }];
      yield {
        name: `${hash.name} ${formatSize(bytes)}`,
        bytes,
        ours: ours(() => hash(data, options)),
        peers,
      };
    }
  }
}
