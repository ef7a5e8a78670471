// An algorithm with its output length, and the tag that names it in a BSD-style line.
import { getHash, type HashFunction } from '../../digest/index.js';
import { engineOf } from '../../digest/function.js';
import { withCode } from '../../errors.js';

export interface Method {
  hash: HashFunction;
  /** In bytes. Undefined for the default, which lets a BLAKE2 list show its own. */
  length?: number;
}

/** Keeps a line of output within the length that --check reads. */
const MAX_LENGTH = 8192;

export function usageError(message: string): Error {
  return withCode('ERR_HAGANE_USAGE', new Error(message));
}

export function allowsLength(hash: HashFunction, length: number): boolean {
  const { minOutput, maxOutput } = engineOf(hash).algorithm;
  return (
    Number.isInteger(length) &&
    length >= Math.max(minOutput, 1) &&
    length <= Math.min(maxOutput, MAX_LENGTH)
  );
}

function withLength(hash: HashFunction, length: number): Method {
  const { minOutput, maxOutput } = engineOf(hash).algorithm;
  return minOutput < maxOutput ? { hash, length } : { hash };
}

export function methodFromFlags(name: string, size?: string): Method {
  const hash = getHash(name);
  if (size === undefined || size === '0') return { hash };
  const [unit, perByte] = hash.name === 'blake3' ? ['bytes', 1] : ['bits, a multiple of 8', 8];
  const length = /^\d+$/.test(size) ? Number(size) / perByte : NaN;
  if (allowsLength(hash, length)) return withLength(hash, length);
  const { minOutput, maxOutput } = engineOf(hash).algorithm;
  if (minOutput === maxOutput) throw usageError(`--length does not apply to ${hash.name}`);
  const most = Math.min(maxOutput, MAX_LENGTH) * perByte;
  throw usageError(
    `--length for ${hash.name} is up to ${most} ${unit}; got ${JSON.stringify(size)}`,
  );
}

export function tagOf({ hash, length = hash.outputLength }: Method): string {
  const tag = hash.name
    .toUpperCase()
    .replace('_', '-')
    .replace(/(?<=BLAKE2)./, (kind) => kind.toLowerCase());
  return length === hash.outputLength ? tag : `${tag}-${8 * length}`;
}

/** `getHash`, with the spellings of OpenSSL and the BSDs. */
function hashOfTag(tag: string): HashFunction | undefined {
  const name = tag
    .replace(/^sha2-/i, 'sha')
    .replace(/^rmd/i, 'ripemd')
    .replace(/^sha512t/i, 'sha512/');
  try {
    return getHash(name);
  } catch {
    return undefined;
  }
}

/** Reads our tags, and those of coreutils, OpenSSL and the BSDs. */
export function methodFromTag(tag: string): Method | undefined {
  const whole = hashOfTag(tag);
  if (whole) return { hash: whole };
  const [, name = '', bits] = /^(.+)-(\d+)$/.exec(tag) ?? [];
  const hash = hashOfTag(name);
  return hash && allowsLength(hash, Number(bits) / 8)
    ? withLength(hash, Number(bits) / 8)
    : undefined;
}
