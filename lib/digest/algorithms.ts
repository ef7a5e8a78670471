import { checkString, withCode } from '../errors.js';
import { digestToScratch, nativeHash, type Algorithm, type Message } from '../native/hash.js';
import { createHashFunction, type Engine, type HashFunction } from './function.js';
import { starterFor } from './options.js';

class HashEngine implements Engine {
  readonly name: string;
  readonly begin: Engine['begin'];

  constructor(readonly algorithm: Algorithm) {
    this.name = algorithm.name;
    this.begin = starterFor(algorithm);
  }

  digest(message: Message): void {
    digestToScratch(this.algorithm.id, message);
  }
}

/** Every algorithm. */
export const hashes: readonly HashFunction[] = Object.freeze(
  nativeHash.algorithms.map((algorithm) => createHashFunction(new HashEngine(algorithm))),
);

const plainName = (name: string): string => name.toLowerCase().replace(/[-_/]/g, '');

const byName = new Map(hashes.map((hash) => [plainName(hash.name), hash]));
// As node:crypto spells them.
byName.set('blake2b512', getHash('blake2b')).set('blake2s256', getHash('blake2s'));

/** An algorithm by name, whatever its case and its `-`, `_` or `/`. */
export function getHash(name: string): HashFunction {
  const hash = byName.get(plainName(checkString('name', name)));
  if (hash) return hash;
  const known = hashes.map((each) => each.name).join(', ');
  const message = `unknown hash algorithm ${JSON.stringify(name.slice(0, 40))}; expected one of ${known}`;
  throw withCode('ERR_HAGANE_UNKNOWN_ALGORITHM', new RangeError(message));
}

/** MD5. Broken: only for checksums and old formats. */
export const md5 = getHash('md5') as HashFunction<128>;
/** SHA-1. Broken for signatures: only for checksums and old formats. */
export const sha1 = getHash('sha1') as HashFunction<160>;
/** SHA-224. */
export const sha224 = getHash('sha224') as HashFunction<224>;
/** SHA-256. */
export const sha256 = getHash('sha256') as HashFunction<256>;
/** SHA-384. */
export const sha384 = getHash('sha384') as HashFunction<384>;
/** SHA-512. */
export const sha512 = getHash('sha512') as HashFunction<512>;
/** SHA-512/256. */
export const sha512_256 = getHash('sha512_256') as HashFunction<256>;
/** SHA3-224. */
export const sha3_224 = getHash('sha3_224') as HashFunction<224>;
/** SHA3-256. */
export const sha3_256 = getHash('sha3_256') as HashFunction<256>;
/** SHA3-384. */
export const sha3_384 = getHash('sha3_384') as HashFunction<384>;
/** SHA3-512. */
export const sha3_512 = getHash('sha3_512') as HashFunction<512>;
/** Keccak-256 with the original padding, as Ethereum uses it. */
export const keccak256 = getHash('keccak256') as HashFunction<256>;
/** Keccak-512 with the original padding. */
export const keccak512 = getHash('keccak512') as HashFunction<512>;
/** SHAKE128: any `length`, 32 bytes by default. */
export const shake128 = getHash('shake128') as HashFunction<256>;
/** SHAKE256: any `length`, 64 bytes by default. */
export const shake256 = getHash('shake256') as HashFunction<512>;
/** BLAKE2b: a `length` and a `key` of up to 64 bytes. */
export const blake2b = getHash('blake2b') as HashFunction<512>;
/** BLAKE2s: a `length` and a `key` of up to 32 bytes. */
export const blake2s = getHash('blake2s') as HashFunction<256>;
/** BLAKE3: any `length`, and a 32-byte `key` or a `context`. */
export const blake3 = getHash('blake3') as HashFunction<256>;
/** RIPEMD-160. */
export const ripemd160 = getHash('ripemd160') as HashFunction<160>;
