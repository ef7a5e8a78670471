// Independent implementations, each as (bytes, { length, key, context }) => bytes.
import { createHash } from 'node:crypto';
import { blake2b, blake2s } from '@noble/hashes/blake2.js';
import { blake3 } from '@noble/hashes/blake3.js';
import { md5, ripemd160, sha1 } from '@noble/hashes/legacy.js';
import * as sha2 from '@noble/hashes/sha2.js';
import * as sha3 from '@noble/hashes/sha3.js';

export const noble = {
  ...sha2,
  ...sha3,
  md5,
  sha1,
  ripemd160,
  blake2b,
  blake2s,
  blake3,
  keccak256: sha3.keccak_256,
  keccak512: sha3.keccak_512,
  shake128: sha3.shake128_32,
  shake256: sha3.shake256_64,
};

export function viaNoble(hash, bytes, { length, ...rest } = {}) {
  const options = length === undefined ? rest : { ...rest, dkLen: length };
  return Object.keys(options).length > 0
    ? noble[hash.name](bytes, options)
    : noble[hash.name](bytes);
}

export function nodeName({ name }) {
  if (/^keccak|^blake3/.test(name)) return undefined;
  return { blake2b: 'blake2b512', blake2s: 'blake2s256' }[name] ?? name.replace('_', '-');
}

/** The unkeyed digest as hex: from Node where it has the algorithm, since it is faster. */
export function expectedHex(hash, bytes) {
  const name = nodeName(hash);
  if (!name) return Buffer.from(viaNoble(hash, bytes)).toString('hex');
  return createHash(name, { outputLength: hash.outputLength }).update(bytes).digest('hex');
}
