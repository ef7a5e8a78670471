// The buffer under ByteWriter and CborWriter: it grows in memory, or drains to a sink.
import { checkInteger, withCode } from '../../errors.js';
import { asDataView, copyOf, maxLength } from '../memory.js';
import { closed, pastLimit } from './errors.js';
import { swapWords } from './order.js';
import type { Sink } from './sink.js';

/** A buffer with its view, which costs about as much to make. */
interface Workspace {
  bytes: Buffer<ArrayBuffer>;
  view: DataView;
}

const firstLength = 1024;
/** How much gathers before it goes to a sink. A multiple of every word size. */
const chunkLength = 64 * 1024;
const maxSpareLength = 8 * 1024 * 1024;

function newWorkspace(length: number): Workspace {
  const bytes = Buffer.allocUnsafeSlow(length);
  return { bytes, view: asDataView(bytes) };
}

const noWorkspace = newWorkspace(0);

/** The last finished writer's buffer, which saves the next from growing its own. No result shows it. */
let spare = noWorkspace;

/**
 * Bytes on their way to memory or a sink.
 * The writers store straight into `bytes` or `view`, after making room.
 */
export class Output {
  /** @internal */
  bytes = noWorkspace.bytes;
  /** @internal */
  view = noWorkspace.view;
  /** @internal The index of the next byte. */
  at = 0;
  /** @internal The length of `bytes`, as a small integer that is quick to compare. */
  end = 0;

  readonly #sink: Sink | undefined;
  /** The position of `bytes[0]`. */
  #base = 0;
  /** The furthest position that was written before a seek. */
  #reached = 0;
  #stopped = false;
  #failure: { error: unknown } | undefined;
  #closing: Promise<void> | undefined;

  constructor(sink?: Sink) {
    this.#sink = sink;
    if (sink && spare.bytes.length > chunkLength) return;
    this.#use(spare);
    spare = noWorkspace;
  }

  /** The offset of the next byte. */
  get position(): number {
    return this.#base + this.at;
  }

  /** @internal Makes room for `size` bytes at `at`, and returns `at`. It may replace `bytes` and `view`. */
  reserve(size: number): number {
    if (this.at + size > this.end) this.#makeRoom(size);
    return this.at;
  }

  /** @internal `reserve`, and moves past the room. */
  take(size: number): number {
    const at = this.reserve(size);
    this.at = at + size;
    return at;
  }

  /** @internal Copies bytes in, reversing each word of `swap` bytes. */
  append(source: Uint8Array, swap = 1): void {
    this.checkOpen();
    if (this.#sink && source.length > chunkLength) {
      for (let from = 0; from < source.length; from += chunkLength) {
        this.append(source.subarray(from, from + chunkLength), swap);
      }
      return;
    }
    const at = this.take(source.length);
    this.bytes.set(source, at);
    if (swap > 1) swapWords(this.bytes.subarray(at, this.at), swap);
  }

  /** Moves to an offset within what was written, to write over it. Only memory and files can. */
  seek(position: number): this {
    this.checkOpen();
    if (this.#sink && !this.#sink.seek) {
      const message = 'seek needs a writer to memory or a file; this one feeds a stream or hasher';
      throw withCode('ERR_HAGANE_NOT_SEEKABLE', new TypeError(message));
    }
    checkInteger('position', position, 0, this.#length());
    this.#reached = this.#length();
    if (this.#sink) {
      this.#drain(this.#sink);
      this.#sink.seek?.(position);
      this.#base = position;
    } else {
      this.at = position;
    }
    return this;
  }

  /** @internal Takes back all since `position`. If the sink has some of it, fails for good. */
  undo(position: number, error: unknown): void {
    if (position < this.#base || this.#stopped) {
      this.fail(error);
      return;
    }
    this.bytes.fill(0, position - this.#base, this.at);
    this.at = position - this.#base;
  }

  /** @internal Gives up: every later call throws this error, and the sink is aborted. */
  fail(error: unknown): void {
    if (this.#stopped) return;
    this.#failure = { error };
    this.#stop();
    try {
      this.#sink?.release?.();
    } catch {
      // The first error is the one that explains.
    }
    this.#sink?.abort?.();
  }

  /** @internal */
  checkOpen(): void {
    if (this.#stopped) throw this.#failure ? this.#failure.error : closed('writer');
  }

  /** Hands the buffered bytes to the sink, and waits until it has taken them. */
  async flush(): Promise<void> {
    // After `finish` the last bytes may still be on their way, so only a failure throws.
    if (this.#failure) throw this.#failure.error;
    if (!this.#sink) return;
    this.#drain(this.#sink);
    try {
      await this.#sink.flush?.();
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  /**
   * Ends the writing, and returns the bytes. A sink gets them instead, so the result is empty:
   * a file is then closed, and a hasher or Writable stays open.
   */
  finish(): Uint8Array<ArrayBuffer> {
    this.checkOpen();
    if (!this.#sink) return this.#finishInMemory();
    this.#drain(this.#sink);
    this.#recycle(Math.min(this.#length(), this.end));
    try {
      this.#sink.release?.();
    } catch (error) {
      // Some file systems report a lost write only when the file is closed.
      this.#failure = { error };
      throw error;
    }
    return new Uint8Array(0);
  }

  /** Ends the writing, closes the file or ends the Writable, and waits. Does nothing to memory. */
  close(): Promise<void> {
    return (this.#closing ??= this.#close());
  }

  /** @internal Logs show no buffer, since its unused part may hold anything. */
  toJSON(): object {
    return { position: this.position };
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `${this.constructor.name} { position: ${this.position} }`;
  }

  async #close(): Promise<void> {
    if (this.#failure) throw this.#failure.error;
    if (!this.#sink) return;
    if (!this.#stopped) this.finish();
    await this.#sink.end?.();
  }

  #length(): number {
    return Math.max(this.#reached, this.position);
  }

  #finishInMemory(): Uint8Array<ArrayBuffer> {
    const { bytes } = this;
    const length = this.#length();
    // A buffer that is exactly full has no other bytes to show, so it can be the result.
    if (length === bytes.length && length > chunkLength) {
      this.#stop();
      return new Uint8Array(bytes.buffer, 0, length);
    }
    const result = copyOf(bytes, 0, length);
    this.#recycle(length);
    return result;
  }

  #makeRoom(size: number): void {
    this.checkOpen();
    if (this.#sink && this.at + size > chunkLength) this.#drain(this.#sink);
    const needed = this.at + size;
    if (needed <= this.end) return;
    if (needed > maxLength) {
      throw pastLimit(`a writer holds at most ${maxLength} bytes in memory; use a file or stream`);
    }
    const doubled = Math.min(
      Math.max(2 * this.end, firstLength),
      this.#sink ? chunkLength : maxLength,
    );
    const grown = newWorkspace(Math.max(needed, doubled));
    grown.bytes.set(this.bytes.subarray(0, this.#sink ? this.at : this.#length()));
    this.#use(grown);
  }

  #drain(sink: Sink): void {
    if (this.at === 0) return;
    try {
      sink.write(this.bytes.subarray(0, this.at));
    } catch (error) {
      this.fail(error);
      throw error;
    }
    this.#base += this.at;
    this.at = 0;
    if (this.end > chunkLength) this.#use(noWorkspace);
  }

  #use({ bytes, view }: Workspace): void {
    this.bytes = bytes;
    this.view = view;
    this.end = bytes.length;
  }

  #recycle(used: number): void {
    if (this.end <= maxSpareLength && this.end > spare.bytes.length) {
      // What was written may be secret. A Buffer's own `fill` is slower for a few bytes.
      Uint8Array.prototype.fill.call(this.bytes, 0, 0, used);
      spare = { bytes: this.bytes, view: this.view };
    }
    this.#stop();
  }

  /** With no room left, every write takes the slow path and meets `checkOpen`. */
  #stop(): void {
    this.#stopped = true;
    this.#base += this.at;
    this.at = 0;
    this.#use(noWorkspace);
  }
}
