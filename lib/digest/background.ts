// Hashing on the thread pool, piece by piece, while the next piece is being filled.
import { asBytes } from '../bytes/input.js';
import { checkInteger, invalidType, withCode } from '../errors.js';
import { nativeHash } from '../native/hash.js';
import type { Digest } from './digest.js';
import { release, type HashOptions, type Start } from './options.js';
import { acquirePiece, PIECE_SIZE, releasePiece } from './pieces.js';
import { NO_BYTES, type HashState } from './state.js';

export interface AsyncHashOptions extends HashOptions {
  /** Rejects the call with an AbortError. */
  signal?: AbortSignal;
  /** Called as the work goes on. `total` is undefined when the size is not known. */
  onProgress?: (done: number, total: number | undefined) => void;
  /** The most pool threads to keep busy, from 1 to 16. By default 2, and 4 for BLAKE3. */
  threads?: number;
}

/** Less than this is hashed at once, sooner than a pool thread could be woken. */
export const INLINE_LIMIT = 16 * 1024;

/** Puts the next bytes into a piece, and returns their count: less than all only at the end. */
type Fill = (piece: Uint8Array) => number | Promise<number>;

export function abortError({ reason }: AbortSignal): Error {
  const error = new Error('The operation was aborted', { cause: reason });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

async function succeed(job: Promise<boolean>): Promise<void> {
  if (!(await job)) throw withCode('ERR_HAGANE_INTERNAL', new Error('a hashing job was lost'));
}

/** One asynchronous digest. It has a state of its own, so clearing a key does not disturb it. */
export class BackgroundHash {
  /** The input's size, for progress reports. */
  total: number | undefined;
  #done = 0;

  private constructor(
    private readonly state: HashState,
    readonly options: AsyncHashOptions,
  ) {}

  /** Gives `feed` a running hash, and returns the digest of what it was fed. */
  static async run(
    begin: (options: HashOptions) => Start,
    { signal, onProgress, threads, ...hashOptions }: AsyncHashOptions,
    feed: (hash: BackgroundHash) => Promise<void>,
  ): Promise<Digest> {
    if (
      signal !== undefined &&
      typeof (signal as Partial<AbortSignal> | null)?.aborted !== 'boolean'
    ) {
      throw invalidType('signal', 'an AbortSignal', signal);
    }
    if (onProgress !== undefined && typeof onProgress !== 'function') {
      throw invalidType('onProgress', 'a function', onProgress);
    }
    if (threads !== undefined) checkInteger('threads', threads, 1, 16);
    const start = begin(hashOptions);
    const state = start.state.clone();
    release(start);
    try {
      const hash = new BackgroundHash(state, { signal, onProgress, threads });
      hash.checkSignal();
      await feed(hash);
      hash.checkSignal();
      return state.digest(start.length, NO_BYTES);
    } finally {
      state.wipe();
    }
  }

  checkSignal(): void {
    if (this.options.signal?.aborted) throw abortError(this.options.signal);
  }

  addInline(bytes: Uint8Array): void {
    this.state.update(bytes);
    this.#advance(bytes.length);
  }

  /** Copies from the caller's memory as it goes, and rejects if that memory goes away. */
  async addBytes(bytes: Uint8Array): Promise<void> {
    const { length } = bytes;
    if (length <= INLINE_LIMIT) {
      this.addInline(bytes);
      return;
    }
    let copied = 0;
    await this.addPieces((piece) => {
      const end = Math.min(copied + piece.length, length);
      if (end === copied) return 0;
      if (bytes.length < length) {
        const message = `the input must stay until it is hashed; it was transferred or shrunk after ${copied} of ${length} bytes`;
        throw withCode('ERR_HAGANE_DETACHED', new TypeError(message));
      }
      const part = bytes.subarray(copied, end);
      nativeHash.fillPiece(piece, part);
      copied = end;
      return part.length;
    });
  }

  async addPieces(fill: Fill): Promise<void> {
    const { state } = this;
    const isTree =
      state.algorithm.name === 'blake3' && !state.isHmac && this.#done % PIECE_SIZE === 0;
    const threads = this.options.threads ?? (isTree ? 4 : 2);
    const steps: Promise<void>[] = [];
    try {
      for (
        let position = this.#done, length = PIECE_SIZE;
        length === PIECE_SIZE;
        position += length
      ) {
        const before = steps.at(-1);
        if (steps.length === threads) await steps.shift();
        const piece = await acquirePiece();
        try {
          this.checkSignal();
          length = await fill(piece);
        } catch (error) {
          releasePiece(piece);
          throw error;
        }
        const step =
          isTree && length === PIECE_SIZE
            ? this.#addSubtree(piece, position, before)
            : this.#addInOrder(piece.subarray(0, length), before);
        const free = (): void => {
          releasePiece(piece);
        };
        step.then(free, free);
        steps.push(step);
      }
      await steps.at(-1);
    } finally {
      // The state must not be wiped while a job may still write it back.
      await Promise.allSettled(steps);
    }
  }

  async #addInOrder(piece: Uint8Array, before?: Promise<void>): Promise<void> {
    await before;
    const { state } = this;
    if (piece.length <= INLINE_LIMIT) state.update(piece);
    else await succeed(nativeHash.updateInBackground(state.buffer, state.offset, piece));
    this.#advance(piece.length);
  }

  async #addSubtree(piece: Uint8Array, position: number, before?: Promise<void>): Promise<void> {
    const { buffer, offset } = this.state;
    await succeed(nativeHash.subtreeInBackground(buffer, offset, piece, position));
    await before;
    nativeHash.appendSubtree(buffer, offset, piece, position);
    this.#advance(piece.length);
  }

  #advance(length: number): void {
    // An empty input still gets one report.
    if (length === 0 && this.#done > 0) return;
    this.#done += length;
    this.options.onProgress?.(this.#done, this.total);
  }
}

export async function feedBytes(hash: BackgroundHash, input: unknown): Promise<void> {
  const bytes = asBytes(input, 'the input', '.text()');
  hash.total = bytes.length;
  await hash.addBytes(bytes);
}
