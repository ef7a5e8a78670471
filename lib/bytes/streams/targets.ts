// The sinks for objects that callers bring: Writables and hashers.
import { finished, type Writable } from 'node:stream';
import { invalidType, withCode } from '../../errors.js';
import { copyOf } from '../memory.js';
import { pastLimit } from './errors.js';
import type { Sink } from './sink.js';

/** A hasher or MAC, from `hagane/digest` or `node:crypto`. */
export interface Updatable {
  update(bytes: Uint8Array): unknown;
}

/** What a writer can feed. */
export type ByteSink = NodeJS.WritableStream | Updatable;

/** The most that may wait in a Writable for a caller who does not flush. */
const maxQueued = 2 ** 30;

/** Streams come from many libraries and realms, so they are known by their methods. */
export function hasMethod(value: unknown, name: string): boolean {
  return (
    typeof value === 'object' && value !== null && typeof Reflect.get(value, name) === 'function'
  );
}

class WritableSink implements Sink {
  readonly #stream: NodeJS.WritableStream;
  readonly #stopWatching: () => void;
  #written = 0;
  #taken = 0;
  /** Each flush that waits, oldest first, with the count of bytes that it waits for. */
  #waiting: { until: number; wake: () => void }[] = [];
  #failure: Error | undefined;
  #released = false;

  constructor(stream: NodeJS.WritableStream) {
    this.#stream = stream;
    // This also listens for 'error', so a failure reaches the caller instead of ending the process.
    this.#stopWatching = finished(stream, { readable: false }, (error) => {
      if (error) this.#fail(error);
    });
  }

  write(bytes: Uint8Array): void {
    this.#checkHealth();
    if (this.#written - this.#taken > maxQueued) {
      throw pastLimit('at most 1 GiB may wait for a Writable; await flush() between writes');
    }
    const { length } = bytes;
    this.#written += length;
    this.#stream.write(Buffer.from(copyOf(bytes, 0, length).buffer), (error) => {
      if (error) this.#fail(error);
      else this.#noteTaken(length);
    });
  }

  async flush(): Promise<void> {
    if (!this.#failure && this.#taken < this.#written) {
      await new Promise<void>((wake) => this.#waiting.push({ until: this.#written, wake }));
    }
    if (this.#failure) throw this.#failure;
  }

  release(): void {
    this.#released = true;
    this.#noteTaken(0);
  }

  async end(): Promise<void> {
    if (this.#failure) throw this.#failure;
    await new Promise<void>((resolve, reject) => {
      finished(this.#stream, { readable: false }, (error) => {
        if (error) reject(this.#failure ?? error);
        else resolve();
      });
      this.#stream.end();
    });
  }

  abort(): void {
    // The caller has one error already. A second from the stream must not end the process.
    finished(this.#stream, () => undefined);
    destroyStream(this.#stream);
  }

  /** A stream knows of its failure a tick before it tells. */
  #checkHealth(): void {
    const { errored, destroyed, writableEnded } = this.#stream as Partial<Writable>;
    this.#failure ??= errored ?? undefined;
    if (destroyed || writableEnded) {
      const message =
        'the Writable must stay open while a writer feeds it; it was ended or destroyed';
      this.#failure ??= withCode('ERR_HAGANE_CLOSED', new Error(message));
    }
    if (this.#failure) throw this.#failure;
  }

  #noteTaken(length: number): void {
    this.#taken += length;
    while (this.#waiting.length > 0 && this.#waiting[0].until <= this.#taken) {
      this.#waiting.shift()?.wake();
    }
    // One long-lived socket may serve many writers, which must not pile up listeners on it.
    if (this.#released && this.#taken === this.#written && !this.#failure) this.#stopWatching();
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const { wake } of this.#waiting.splice(0)) wake();
  }
}

/** Destroys a Node stream. Anything else is left alone. */
export function destroyStream(stream: object): void {
  if (hasMethod(stream, 'destroy')) (stream as Writable).destroy();
}

/** The sink for what a caller brought. */
export function sinkFor(target: ByteSink): Sink {
  const isWritable = ['write', 'end', 'on'].every((name) => hasMethod(target, name));
  // Node's hashes and ciphers are Writables with `update`, but a cipher's returns its output.
  if (hasMethod(target, 'update') && (!isWritable || hasMethod(target, 'digest'))) {
    return { write: (bytes) => (target as Updatable).update(copyOf(bytes, 0, bytes.length)) };
  }
  if (isWritable) return new WritableSink(target as NodeJS.WritableStream);
  const hint = typeof target === 'string' ? 'For a file, use open(path)' : '';
  throw invalidType('sink', 'a Node Writable or a hasher', target, hint);
}
