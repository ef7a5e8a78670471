// Files as a source and a sink. Both are synchronous, so memory stays flat with nothing to await.
import { closeSync, constants, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { invalidType, withCode } from '../../errors.js';
import { allocate } from '../memory.js';
import type { Sink } from './sink.js';
import { Source } from './source.js';

/** A path, as `node:fs` takes it. */
export type FilePath = string | Buffer | URL;

const bufferLength = 64 * 1024;

/** One system call moves less than 2 GiB. */
const maxTransfer = 2 ** 30;

function openFile(path: unknown, flags: string | number): number {
  if (typeof path === 'string' || path instanceof URL || Buffer.isBuffer(path)) {
    try {
      return openSync(path, flags);
    } catch (cause) {
      if (!(cause instanceof TypeError)) throw cause;
      const message = `path must name a file: ${cause.message}`;
      throw withCode('ERR_HAGANE_INVALID_TYPE', new TypeError(message, { cause }));
    }
  }
  throw invalidType('path', 'a string, Buffer or URL', path);
}

/** A regular file, as long as it was when it was opened. */
export class FileSource extends Source {
  readonly start = 0;
  readonly end: number;
  readonly #descriptor: number;
  #buffered: Uint8Array = new Uint8Array(0);
  #bufferedFrom = 0;

  constructor(path: FilePath) {
    super();
    // Without O_NONBLOCK, opening a named pipe would wait for its writer.
    this.#descriptor = openFile(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(this.#descriptor);
    this.end = stats.size;
    if (stats.isFile()) return;
    this.close();
    const kind = stats.isDirectory() ? 'a directory' : 'a pipe or device: use ByteStreamReader';
    const message = `path must name a regular file; ${String(path)} is ${kind}`;
    throw withCode('ERR_HAGANE_NOT_A_FILE', new TypeError(message));
  }

  window(position: number, size: number): Uint8Array {
    const at = position - this.#bufferedFrom;
    if (at >= 0 && at + size <= this.#buffered.length) return this.#buffered.subarray(at);
    // New memory each time: the reader keeps its old window if this one turns out short.
    const buffer = allocate(Math.min(bufferLength, this.end - position));
    this.#buffered = buffer.subarray(0, this.#read(buffer, position));
    this.#bufferedFrom = position;
    return this.#buffered;
  }

  override copy(target: Uint8Array, position: number): number {
    if (target.length < bufferLength) return super.copy(target, position);
    return this.#read(target, position);
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #read(target: Uint8Array, position: number): number {
    let filled = 0;
    while (filled < target.length) {
      const piece = target.subarray(filled, filled + maxTransfer);
      const count = readSync(this.#descriptor, piece, 0, piece.length, position + filled);
      if (count === 0) break;
      filled += count;
    }
    return filled;
  }
}

/** A file that is created or emptied. */
export class FileSink implements Sink {
  readonly #descriptor: number;
  /** Null until the first seek, so that pipes and devices work too. */
  #position: number | null = null;

  constructor(path: FilePath) {
    this.#descriptor = openFile(path, 'w');
  }

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length;) {
      const count = writeSync(this.#descriptor, bytes, at, bytes.length - at, this.#position);
      at += count;
      if (this.#position !== null) this.#position += count;
    }
  }

  seek(position: number): void {
    this.#position = position;
  }

  /** There is nothing to wait for, but a long loop that flushes must let the server run. */
  flush(): Promise<void> {
    return setImmediate();
  }

  release(): void {
    closeSync(this.#descriptor);
  }
}
