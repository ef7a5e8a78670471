// What createHash and createHmac return. The two differ in what they do once they have ended.
import { createHash, type Hash as NodeHash, type HashOptions } from 'node:crypto';
import type { TransformCallback, TransformOptions } from 'node:stream';
import { MAX_OUTPUT } from '../digest/options.js';
import type { HashState } from '../digest/state.js';
import { checkInteger } from '../errors.js';
import { absorb, digestEncoding, finish } from './encodings.js';
import { LazyTransform } from './lazy-transform.js';
import type { Named } from './names.js';

function finalized(): Error {
  return Object.assign(new Error('Digest already called'), { code: 'ERR_CRYPTO_HASH_FINALIZED' });
}

/** As `createHash` of node:crypto, which aborts the process on an `outputLength` of -0. */
export function createNodeHash(name: string, options?: HashOptions): NodeHash {
  const isMinusZero = Object.is(options?.outputLength, -0);
  return createHash(name, isMinusZero ? { ...options, outputLength: 0 } : options);
}

function chooseLength({ length, isExtendable }: Named, options?: HashOptions | null): number {
  const wanted = options?.outputLength;
  if (wanted === undefined || wanted === length) return length;
  // Node throws in its own words, for a bad number or a hash of another fixed length.
  createNodeHash(isExtendable ? 'shake128' : wanted === 32 ? 'sha512' : 'sha256', {
    outputLength: wanted,
  });
  return checkInteger('outputLength', wanted, 0, MAX_OUTPUT);
}

/** A throw would leave the stream waiting for its callback, and escape a pipe's error handling. */
function absorbChunk(state: HashState | undefined, chunk: unknown, encoding: string): Error | null {
  try {
    if (state) absorb(state, chunk, encoding);
    return null;
  } catch (error) {
    return error as Error;
  }
}

export class Hash extends LazyTransform {
  readonly #algorithm: Named;
  readonly #length: number;
  readonly #state: HashState;
  #finalized = false;

  constructor(algorithm: Named, state: HashState, options?: HashOptions) {
    super(options);
    this.#algorithm = algorithm;
    this.#length = chooseLength(algorithm, options);
    this.#state = state.clone();
  }

  update(data: unknown, encoding?: unknown): this {
    if (this.#finalized) throw finalized();
    absorb(this.#state, data, encoding);
    return this;
  }

  digest(name?: unknown): Buffer | string {
    const encoding = digestEncoding(name);
    if (this.#finalized) throw finalized();
    this.#finalized = true;
    return finish(this.#state, this.#length, encoding);
  }

  copy(options?: HashOptions): Hash {
    if (this.#finalized) throw finalized();
    return new Hash(this.#algorithm, this.#state, options);
  }

  override _transform(chunk: unknown, encoding: string, callback: TransformCallback): void {
    callback(absorbChunk(this.#finalized ? undefined : this.#state, chunk, encoding));
  }

  override _flush(callback: TransformCallback): void {
    callback(null, finish(this.#state, this.#length));
  }
}

export class Hmac extends LazyTransform {
  /** Wiped and dropped at the first digest; later ones are empty. */
  #state: HashState | undefined;

  constructor(state: HashState, options?: TransformOptions) {
    super(options);
    this.#state = state;
  }

  update(data: unknown, encoding?: unknown): this {
    if (!this.#state) throw finalized();
    absorb(this.#state, data, encoding);
    return this;
  }

  digest(name?: unknown): Buffer | string {
    const encoding = digestEncoding(name);
    const state = this.#state;
    if (!state) return name && name !== 'buffer' ? '' : Buffer.alloc(0);
    const digest = finish(state, state.algorithm.outputLength, encoding);
    state.wipe();
    this.#state = undefined;
    return digest;
  }

  override _transform(chunk: unknown, encoding: string, callback: TransformCallback): void {
    callback(absorbChunk(this.#state, chunk, encoding));
  }

  override _flush(callback: TransformCallback): void {
    callback(null, this.digest());
  }
}
