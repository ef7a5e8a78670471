import { Readable } from 'node:stream';
import { invalidType } from '../../errors.js';
import { asBytes, type BytesLike } from '../input.js';
import { allocate } from '../memory.js';
import { closed } from './errors.js';
import { Source } from './source.js';
import { destroyStream, hasMethod } from './targets.js';

/** A Readable, a web stream, or any other iterable of byte chunks. */
export type ByteChunks = AsyncIterable<BytesLike> | Iterable<BytesLike>;

const minBufferLength = 4096;

/** What is used of an iterator, whether it is async or not. */
interface ChunkIterator {
  next(): Step | PromiseLike<Step>;
  return?(): unknown;
}

interface Step {
  done?: boolean;
  value?: unknown;
}

/** A web stream's own iterator cannot be ended in the middle of a read. */
function iterateWebStream(stream: ReadableStream<unknown>): ChunkIterator {
  const reader = stream.getReader();
  return { next: () => reader.read(), return: () => reader.cancel() };
}

function iterate(chunks: unknown): ChunkIterator {
  if (ArrayBuffer.isView(chunks)) return [chunks].values();
  // A Readable's usual iterator destroys it at the end, when a socket may have a reply to send.
  if (chunks instanceof Readable) return chunks.iterator({ destroyOnReturn: false });
  if (hasMethod(chunks, 'getReader')) return iterateWebStream(chunks as ReadableStream<unknown>);
  if (typeof chunks === 'object' && chunks !== null) {
    if (Symbol.asyncIterator in chunks)
      return (chunks as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    if (Symbol.iterator in chunks) return (chunks as Iterable<unknown>)[Symbol.iterator]();
  }
  throw invalidType('source', 'a Readable or an iterable of bytes', chunks);
}

/** Gathers the chunks of a stream, so that a value can be read whole wherever they split it. */
export class ChunkSource extends Source {
  start = 0;
  end = 0;
  readonly #chunks: ByteChunks;
  readonly #iterator: ChunkIterator;
  /** Bytes are added but never moved or overwritten, so earlier windows stay true. */
  #buffer: Uint8Array = new Uint8Array(0);
  /** The position of `#buffer[0]`. */
  #base = 0;
  #failure: { error: unknown } | undefined;
  /** Fills that overlap share one read, or the later would wait for a chunk that it does not need. */
  #reading: Promise<boolean> | undefined;

  constructor(chunks: ByteChunks) {
    super();
    this.#iterator = iterate(chunks);
    this.#chunks = chunks;
  }

  window(position: number): Uint8Array {
    return this.#buffer.subarray(position - this.#base, this.end - this.#base);
  }

  /** Forgets what is before `position`, and waits for `size` bytes from there. False at the end. */
  async fill(position: number, size: number): Promise<boolean> {
    this.start = position;
    while (this.end < position + size) {
      // An iterator that has thrown says next that it is done, which would pass for a clean end.
      if (this.#failure) throw this.#failure.error;
      if (!(await (this.#reading ??= this.#read()))) return false;
    }
    return true;
  }

  close(): void {
    this.#failure ??= { error: closed('reader') };
    // Ending the iterator alone does not reach a stream that is unread, or in the middle of a read.
    destroyStream(this.#chunks);
    Promise.resolve(this.#iterator.return?.()).catch(() => {
      // Nobody is left to want the rest of the stream, or to hear why it did not stop.
    });
  }

  /** Adds the next chunk, or notes a failure. False only at a clean end. */
  async #read(): Promise<boolean> {
    try {
      const next = await this.#iterator.next();
      if (next.done) return this.#failure !== undefined;
      this.#append(asBytes(next.value, 'each chunk', 'a stream without an encoding, or utf8()'));
    } catch (error) {
      this.#failure ??= { error };
    } finally {
      this.#reading = undefined;
    }
    return true;
  }

  /** Copies, since a source may reuse the memory of its chunks. */
  #append(chunk: Uint8Array): void {
    if (this.end - this.#base + chunk.length > this.#buffer.length) {
      const kept = this.window(this.start);
      const length = kept.length + Math.max(kept.length, chunk.length, minBufferLength);
      this.#buffer = allocate(length);
      this.#buffer.set(kept);
      this.#base = this.start;
    }
    this.#buffer.set(chunk, this.end - this.#base);
    this.end += chunk.length;
  }
}
