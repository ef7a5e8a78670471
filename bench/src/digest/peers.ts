// Each peer's fastest way to hash bytes into a new result.
import { getHashes, hash as nodeHash } from 'node:crypto';
import { hash as hashtree } from '@chainsafe/hashtree';
import {
  blake2b as napiBlake2b,
  blake2s as napiBlake2s,
  blake3 as napiBlake3,
} from '@napi-rs/blake-hash';
import { blake2b, blake2s } from '@noble/hashes/blake2.js';
import { blake3 } from '@noble/hashes/blake3.js';
import { md5, ripemd160, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { keccak_256, sha3_256 } from '@noble/hashes/sha3.js';
import type { HashFunction } from 'hagane/digest';
import * as wasm from 'hash-wasm';
import keccak from 'keccak';
import sodium from 'sodium-native';
import type { Rival } from '../race.js';

type Table<Value> = Record<string, Value | undefined>;

const NOBLE: Table<(data: Uint8Array) => Uint8Array> = {
  md5,
  sha1,
  sha256,
  sha512,
  sha3_256,
  keccak256: keccak_256,
  blake2b,
  blake2s,
  blake3,
  ripemd160,
};
const NAPI: Table<(data: Buffer) => Buffer> = {
  blake2b: napiBlake2b,
  blake2s: napiBlake2s,
  blake3: napiBlake3,
};
const KECCAK: Table<'keccak256' | 'sha3-256'> = { keccak256: 'keccak256', sha3_256: 'sha3-256' };

const SODIUM: Table<(out: Buffer, data: Buffer) => void> = {
  sha256: sodium.crypto_hash_sha256,
  sha512: sodium.crypto_hash_sha512,
  blake2b: sodium.crypto_generichash,
};

export const WASM: Table<wasm.IHasher> = {
  md5: await wasm.createMD5(),
  sha1: await wasm.createSHA1(),
  sha256: await wasm.createSHA256(),
  sha512: await wasm.createSHA512(),
  sha3_256: await wasm.createSHA3(256),
  keccak256: await wasm.createKeccak(256),
  blake2b: await wasm.createBLAKE2b(),
  blake2s: await wasm.createBLAKE2s(),
  blake3: await wasm.createBLAKE3(),
  ripemd160: await wasm.createRIPEMD160(),
};

export function nodeName({ name }: HashFunction): string | undefined {
  const spelled =
    ({ blake2b: 'blake2b512', blake2s: 'blake2s256' } as Table<string>)[name] ??
    name.replace('_', '-');
  return getHashes().includes(spelled) ? spelled : undefined;
}

export function peersFor(hash: HashFunction, data: Buffer): Rival[] {
  const { name, outputLength } = hash;
  const [node, noble, napi, sponge, salt, hasher] = [
    nodeName(hash),
    NOBLE[name],
    NAPI[name],
    KECCAK[name],
    SODIUM[name],
    WASM[name],
  ];
  // sodium-native fills the caller's memory, and a slice of Node's pool is the cheapest there is.
  const viaSodium = (): Buffer => {
    const out = Buffer.allocUnsafe(outputLength);
    salt?.(out, data);
    return out;
  };
  return [
    node && { name: 'node:crypto', run: () => nodeHash(node, data, 'buffer') },
    salt && { name: 'sodium-native', run: viaSodium },
    noble && { name: '@noble/hashes', run: () => noble(data) },
    hasher && { name: 'hash-wasm', run: () => hasher.init().update(data).digest('binary') },
    sponge && { name: 'keccak', run: () => keccak(sponge).update(data).digest() },
    napi && { name: '@napi-rs/blake-hash', run: () => napi(data) },
    name === 'sha256' &&
      data.length === 64 && { name: '@chainsafe/hashtree', run: () => hashtree(data) },
  ].filter((rival) => typeof rival === 'object');
}
