import { asBytes, type BytesLike } from '../../bytes/input.js';
import { FileSink, type FilePath } from '../../bytes/streams/file.js';
import { Output } from '../../bytes/streams/output.js';
import { sinkFor, type ByteSink } from '../../bytes/streams/targets.js';
import { checkInteger, checkString, invalidType } from '../../errors.js';
import { ARRAY, BREAK, BYTES, INDEFINITE, MAP, TAG, TEXT } from '../format.js';
import { checkTag } from '../items.js';
import { Nesting, type Container, type Mark } from './nesting.js';
import { writeByte, writeBytes, writeHead, writeText, writeWideHead } from './scalars.js';
import { ValueWriter } from './values.js';

/** A type that supplies its own form. */
export interface CborWritable {
  /** Writes exactly one value, synchronously. */
  writeCbor(writer: CborWriter): void;
}

/**
 * Writes CBOR step by step to memory, a file, a Writable or a hasher. Several values at the top
 * make a CBOR sequence. A step that throws is undone; if the sink already has part of it, the
 * writer fails for good.
 */
export class CborWriter {
  // `private` is faster than `#` in Node 20.
  private readonly out: Output;
  private readonly nesting = new Nesting();
  private readonly values: ValueWriter;
  /** The position where each async block that is still running began. */
  #running: Set<number> | undefined;

  /** Writes to a Writable or a hasher, or to memory without one. */
  constructor(sink?: ByteSink);
  /** @internal */
  constructor(sink: undefined, file: FileSink);
  constructor(sink?: ByteSink, file?: FileSink) {
    const ownFile = file instanceof FileSink ? file : undefined;
    this.out = new Output(sink === undefined ? ownFile : sinkFor(sink));
    this.values = new ValueWriter(this.out, (value) => {
      this.#writeCustom(value as CborWritable);
    });
  }

  /** Creates or empties a file, and writes to it synchronously and through a buffer. */
  static open(path: FilePath): CborWriter {
    return new CborWriter(undefined, new FileSink(path));
  }

  /** How many bytes have been written. */
  get position(): number {
    return this.out.position;
  }

  /** Begins an array: indefinite without a length, and checked against it with one. */
  beginArray(length?: number): this {
    return this.begin('array', ARRAY, length);
  }

  /** Ends the array that is open. */
  endArray(): this {
    return this.end('array');
  }

  /** Begins a map: indefinite without a number of fields, and checked against it with one. */
  beginObject(length?: number): this {
    return this.begin('object', MAP, length);
  }

  /** Ends the map that is open. */
  endObject(): this {
    return this.end('object');
  }

  /** Begins a text string that `writeChunk` fills. */
  beginText(): this {
    return this.begin('text', TEXT, undefined);
  }

  /** Ends the text string that is open. */
  endText(): this {
    return this.end('text');
  }

  /** Begins a byte string that `writeChunk` fills. */
  beginBytes(): this {
    return this.begin('bytes', BYTES, undefined);
  }

  /** Ends the byte string that is open. */
  endBytes(): this {
    return this.end('bytes');
  }

  /** Adds whole characters to the open text string, or bytes to the open byte string. */
  writeChunk(chunk: string | BytesLike): this {
    if (this.nesting.chunk()) writeText(this.out, checkString('a chunk of text', chunk));
    else writeBytes(this.out, asBytes(chunk, 'a chunk of bytes'));
    return this;
  }

  /** Writes the name of a field, whose value must follow. */
  writeName(name: string): this {
    if (typeof name !== 'string') throw invalidName(name);
    return this.writeKey(name);
  }

  /** `writeName` for a key of any type, such as the integers of COSE. */
  writeKey(key: unknown): this {
    const { position } = this.out;
    const mark = this.nesting.mark();
    try {
      this.nesting.name();
      this.values.write(key);
    } catch (error) {
      throw this.#undo(position, mark, error);
    }
    return this;
  }

  /** Writes a name and its value. */
  writeField(name: string, value: unknown): this {
    if (typeof name !== 'string') throw invalidName(name);
    const { position } = this.out;
    const mark = this.nesting.mark();
    try {
      this.nesting.field();
      writeText(this.out, name);
      this.values.write(value);
    } catch (error) {
      throw this.#undo(position, mark, error);
    }
    return this;
  }

  /** Writes a whole value, as `encode` would. */
  writeValue(value: unknown): this {
    const { position } = this.out;
    const mark = this.nesting.mark();
    try {
      this.nesting.value();
      this.values.write(value);
    } catch (error) {
      throw this.#undo(position, mark, error);
    }
    return this;
  }

  /** Writes a tag, whose value must follow. */
  writeTag(tag: number | bigint): this {
    checkTag(tag);
    this.nesting.tag();
    writeWideHead(this.out, TAG, tag);
    return this;
  }

  /** Runs a block inside an array. If the block is async, await the result. */
  writeArray(block: (writer: this) => PromiseLike<unknown>, length?: number): Promise<void>;
  writeArray(block: (writer: this) => unknown, length?: number): this;
  writeArray(block: (writer: this) => unknown, length?: number): this | Promise<void> {
    return this.#runBlock('array', ARRAY, block, length);
  }

  /** Runs a block inside a map. If the block is async, await the result. */
  writeObject(block: (writer: this) => PromiseLike<unknown>, length?: number): Promise<void>;
  writeObject(block: (writer: this) => unknown, length?: number): this;
  writeObject(block: (writer: this) => unknown, length?: number): this | Promise<void> {
    return this.#runBlock('object', MAP, block, length);
  }

  /** Hands the buffered bytes to the sink, and waits until it has taken them. */
  flush(): Promise<void> {
    return this.out.flush();
  }

  /**
   * Ends the writing, with nothing open, and returns the bytes. A sink gets them instead, so the
   * result is empty: a file is then closed, and a hasher or Writable stays open.
   */
  finish(): Uint8Array<ArrayBuffer> {
    this.out.checkOpen();
    this.nesting.checkComplete();
    return this.out.finish();
  }

  /**
   * Ends the writing, closes the file or ends the Writable, and waits. With something still open
   * it rejects, after closing the file or destroying the Writable.
   */
  close(): Promise<void> {
    try {
      this.nesting.checkComplete();
    } catch (error) {
      this.out.fail(error);
    }
    return this.out.close();
  }

  private begin(kind: Container, major: number, length: number | undefined): this {
    if (length !== undefined) checkInteger('length', length, 0, Number.MAX_SAFE_INTEGER);
    this.nesting.value();
    if (length === undefined) writeByte(this.out, major | INDEFINITE);
    else writeHead(this.out, major, length);
    this.nesting.open(kind, length ?? -1);
    return this;
  }

  private end(kind: Container): this {
    if (this.nesting.close(kind)) writeByte(this.out, BREAK);
    return this;
  }

  #runBlock(
    kind: Container,
    major: number,
    block: (writer: this) => unknown,
    length: number | undefined,
  ): this | Promise<void> {
    if (typeof block !== 'function')
      throw invalidType('block', 'a function', block, 'For a whole value, use writeValue');
    const { position } = this.out;
    const mark = this.nesting.mark();
    try {
      this.begin(kind, major, length);
      const release = this.nesting.hold();
      const result = block(this);
      if (!isPromise(result)) {
        release();
        return this.end(kind);
      }
      const running = (this.#running ??= new Set()).add(position);
      return Promise.resolve(result)
        .finally(() => running.delete(position))
        .then(() => {
          this.out.checkOpen();
          release();
          this.end(kind);
        })
        .catch((error: unknown) => {
          throw this.#undo(position, mark, error);
        });
    } catch (error) {
      throw this.#undo(position, mark, error);
    }
  }

  #writeCustom(value: CborWritable): void {
    this.nesting.open('custom', 1);
    const release = this.nesting.hold();
    value.writeCbor(this);
    release();
    this.nesting.close('custom');
  }

  #undo(position: number, mark: Mark, error: unknown): unknown {
    // A block that runs on would write into whatever took its place.
    if ([...(this.#running ?? [])].some((start) => start >= position)) this.out.fail(error);
    this.nesting.restore(mark);
    this.out.undo(position, error);
    return error;
  }
}

function invalidName(name: unknown): TypeError {
  return invalidType('name', 'a string', name, 'For a key of another type, use writeKey');
}

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';
}
