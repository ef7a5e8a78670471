// Hashing on the thread pool, piece by piece, while the next piece is being filled.
import { asBytes } from '../bytes/input.js';
import { checkInteger, invalidType, withCode } from '../errors.js';
import { nativeHash } from '../native/hash.js';
import type { Digest } from './digest.js';
import { release, type HashOptions, type Start } from './options.js';
import { acquirePiece, PIECE_SIZE, releasePiece } from './pieces.js';
import { NO_BYTES, type HashState } from './state.js';

/** For `async`, `hashFile` and `hashStream`. */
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

/** Puts the source's bytes from `position` into a piece. Fewer than fit means that it has ended. */
type Fill = (piece: Uint8Array, position: number) => number | Promise<number>;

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
    engine: { begin(options: HashOptions): Start },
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
    const start = engine.begin(hashOptions);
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
    await this.addPieces((piece, position) => {
      if (position === length) return 0;
      if (!(length - 1 in bytes)) {
        const message = `the input must stay until it is hashed; it was transferred or shrunk after ${position} of ${length} bytes`;
        throw withCode('ERR_HAGANE_DETACHED', new TypeError(message));
      }
      const part = bytes.subarray(position, Math.min(position + piece.length, length));
      nativeHash.fillPiece(piece, part);
      return part.length;
    });
  }

  /** Within the first `seekable` bytes, several pieces may be filled at once. */
  async addPieces(fill: Fill, seekable = 0): Promise<void> {
    const { algorithm, isHmac } = this.state;
    const start = this.#done;
    const isTree = algorithm.name === 'blake3' && !isHmac && start % PIECE_SIZE === 0;
    const threads = this.options.threads ?? (isTree ? 4 : 2);
    const steps: Promise<boolean>[] = [];
    try {
      for (let position = 0; ; position += PIECE_SIZE) {
        const before = steps.at(-1);
        if (steps.length === threads && !(await steps.shift())) break;
        const piece = await acquirePiece();
        const filled = this.#fillPiece(fill, piece, position);
        const step = this.#addPiece(piece, filled, before, isTree ? start + position : undefined);
        const free = (): void => {
          releasePiece(piece);
        };
        step.then(free, free);
        steps.push(step);
        if (position + PIECE_SIZE > seekable && (await filled) < PIECE_SIZE) break;
      }
      await steps.at(-1);
    } finally {
      // The state must not be wiped while a job may still write it back.
      await Promise.allSettled(steps);
    }
  }

  async #fillPiece(fill: Fill, piece: Uint8Array, position: number): Promise<number> {
    this.checkSignal();
    return fill(piece, position);
  }

  /** A subtree is hashed at once; any other piece after those before it. False at the end. */
  async #addPiece(
    piece: Uint8Array,
    filled: Promise<number>,
    before?: Promise<boolean>,
    subtreeAt?: number,
  ): Promise<boolean> {
    const { buffer, offset } = this.state;
    const length = await filled;
    const isSubtree = subtreeAt !== undefined && length === PIECE_SIZE;
    if (isSubtree) await succeed(nativeHash.subtreeInBackground(buffer, offset, piece, subtreeAt));
    if ((await before) === false) return false;

    const part = piece.subarray(0, length);
    if (isSubtree) nativeHash.appendSubtree(buffer, offset, piece, subtreeAt);
    else if (length <= INLINE_LIMIT) this.state.update(part);
    else await succeed(nativeHash.updateInBackground(buffer, offset, part));
    this.#advance(length);
    return length === PIECE_SIZE;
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
