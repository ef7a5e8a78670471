import { getHashes as nodeGetHashes } from 'node:crypto';
import { getHash } from '../digest/algorithms.js';
import { engineOf, type Engine } from '../digest/function.js';
import type { HashState } from '../digest/state.js';

/** One of our algorithms under one of Node's names. */
export interface Named {
  readonly engine: Engine;
  /** Node's default, which for SHAKE is half of ours. */
  readonly length: number;
  readonly isExtendable: boolean;
  /** Shared, so clone it. */
  readonly fresh: HashState;
}

const NOT_IN_NODE = ['blake3', 'keccak256', 'keccak512'];
const IN_NODE =
  `md5 sha1 sha-1 sha224 sha-224 sha256 sha-256 sha384 sha-384 sha512 sha-512 sha512-256
  sha3-224 sha3-256 sha3-384 sha3-512 shake128 shake256 blake2b512 blake2s256 ripemd160`.split(
    /\s+/,
  );

const byName = new Map<unknown, Named>();
for (const name of [...IN_NODE, ...NOT_IN_NODE]) {
  const engine = engineOf(getHash(name));
  const { outputLength, minOutput } = engine.algorithm;
  const length = name.startsWith('shake') ? outputLength / 2 : outputLength;
  const named = { engine, length, isExtendable: minOutput === 0, fresh: engine.begin().state };
  byName.set(name, named).set(name.toUpperCase(), named);
}

/** Undefined for a name that is Node's to serve, or to refuse. */
export function findAlgorithm(name: unknown): Named | undefined {
  return (
    byName.get(name) ?? (typeof name === 'string' ? byName.get(name.toLowerCase()) : undefined)
  );
}

/** Node's names, and `blake3`, `keccak256` and `keccak512`. */
export function getHashes(): string[] {
  return [...new Set([...nodeGetHashes(), ...NOT_IN_NODE])].sort();
}
