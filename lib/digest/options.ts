// From an algorithm and a caller's options to the state that hashing starts in.
import { asBytes, type BytesLike } from '../bytes/input.js';
import { checkInteger, invalidLength, invalidOption, readOptions } from '../errors.js';
import type { Algorithm } from '../native/hash.js';
import { HashState, NO_BYTES } from './state.js';

/** Each algorithm takes some of these, and refuses the rest. */
export interface HashOptions {
  /** Bytes of output, for SHAKE, BLAKE2 and BLAKE3. */
  length?: number;
  /** For BLAKE2b (up to 64 bytes), BLAKE2s (up to 32) and BLAKE3 (exactly 32). */
  key?: BytesLike;
  /** Makes BLAKE3 derive a key from the input, for this purpose. */
  context?: string | BytesLike;
}

/** The most output of one call. Squeezing again and again has no limit. */
export const MAX_OUTPUT = 2 ** 31 - 1;

export interface Start {
  readonly state: HashState;
  readonly length: number;
  /** A keyed state belongs to whoever asked for it. Any other is shared, and must not change. */
  readonly keyed: boolean;
}

export function release({ state, keyed }: Start): void {
  if (keyed) state.wipe();
}

/** The room that a caller gives for an output. */
export function checkRoom(out: unknown, length: number): Uint8Array {
  const bytes = asBytes(out, 'out', 'a Uint8Array');
  if (bytes.length < length) throw invalidLength('out', `at least ${length} bytes`, bytes.length);
  return bytes;
}

function checkKey({ name, minKey, maxKey }: Algorithm, key: unknown): Uint8Array {
  const bytes = asBytes(key, 'key');
  if (bytes.length >= minKey && bytes.length <= maxKey) return bytes;
  throw invalidLength(
    `a ${name} key`,
    `${minKey === maxKey ? '' : 'at most '}${maxKey} bytes`,
    bytes.length,
  );
}

/** Returns the function that starts this algorithm. */
export function starterFor(algorithm: Algorithm): (options?: HashOptions) => Start {
  const { name, outputLength, minOutput, maxOutput } = algorithm;
  const known = [
    ...(minOutput < maxOutput ? ['length'] : []),
    ...(algorithm.maxKey > 0 ? ['key'] : []),
    ...(name === 'blake3' ? ['context'] : []),
  ];
  // By output length. Only BLAKE2's states depend on it, so there are at most 64.
  const shared: (HashState | undefined)[] = [];

  return (options) => {
    const { length = outputLength, key, context } = readOptions(name, options, known);
    checkInteger('length', length, minOutput, Math.min(maxOutput, MAX_OUTPUT));
    if (context !== undefined) {
      if (key !== undefined) throw invalidOption('blake3 takes a key or a context; got both');
      const purpose = typeof context === 'string' ? context : asBytes(context, 'context');
      return { state: HashState.start(algorithm, 'deriveKey', purpose), length, keyed: true };
    }
    if (key !== undefined) {
      const state = HashState.start(algorithm, 'hash', checkKey(algorithm, key), length);
      return { state, length, keyed: true };
    }
    const slot = maxOutput > MAX_OUTPUT ? outputLength : length;
    const state = (shared[slot] ??= HashState.start(algorithm, 'hash', NO_BYTES, slot));
    return { state, length, keyed: false };
  };
}
