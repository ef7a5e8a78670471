import { checkInteger } from '../../errors.js';
import { ChunkSource, type ByteChunks } from './chunks.js';
import type { ByteOrder } from './order.js';
import { ByteReader } from './reader.js';

/** The most that one `fill` may hold in memory. */
const maxFill = 2 ** 30;

/**
 * A ByteReader over a stream: await `fill`, then read what it gathered without waiting.
 * `remaining` counts the bytes that have arrived, and `close` destroys the stream.
 */
export class ByteStreamReader extends ByteReader {
  readonly #source: ChunkSource;

  /** Reads a Readable or any iterable of bytes. The order is big-endian unless given. */
  constructor(chunks: ByteChunks, order?: ByteOrder) {
    const source = new ChunkSource(chunks);
    super(source, order);
    this.#source = source;
  }

  /**
   * Waits until `length` bytes can be read; false if the stream ends first.
   * From then on, `seek` cannot go back past the present position.
   */
  async fill(length: number): Promise<boolean> {
    checkInteger('length', length, 0, maxFill);
    this.seek(this.position); // Throws if the reader is closed.
    return this.#source.fill(this.position, length);
  }
}
