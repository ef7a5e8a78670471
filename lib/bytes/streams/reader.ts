import { checkInteger } from '../../errors.js';
import { bigintFrom } from '../bigint.js';
import { asBytes, type BytesLike } from '../input.js';
import { allocate, asDataView, copyOf } from '../memory.js';
import { closed, shortRead } from './errors.js';
import { FileSource, type FilePath } from './file.js';
import {
  maxBigintWidth,
  maxNumberWidth,
  unknownType,
  type NumberOf,
  type NumberType,
} from './numbers.js';
import {
  isLittle,
  itemSize,
  swapSize,
  swapWords,
  wordSize,
  type ByteOrder,
  type NumberArray,
  type WordBits,
} from './order.js';
import { MemorySource, Source } from './source.js';

const noBytes = new Uint8Array(0);
const noView = asDataView(noBytes);

/**
 * Reads numbers and bytes from memory or a file. A method's `order` overrides the reader's.
 * A read that throws leaves the position where it was.
 */
export class ByteReader {
  #source: Source | undefined;
  /** The position where the window starts. */
  #base = 0;
  // What each number's read touches is `private`, not `#`, which is slower in Node 20.
  private readonly little: 0 | 1 = 0;
  /** The part of the source that is at hand. */
  private window: Uint8Array = noBytes;
  private view: DataView = noView;
  /** The index in the window of the next byte. */
  private at = 0;

  /** Reads from memory, without copying it. The order is big-endian unless given. */
  constructor(bytes: BytesLike, order?: ByteOrder);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- users see only the first
  constructor(source: Source, order?: ByteOrder);
  constructor(input: BytesLike | Source, order: ByteOrder = 'be') {
    this.little = isLittle(order) ? 1 : 0;
    this.#source = input instanceof Source ? input : new MemorySource(asBytes(input, 'bytes'));
    this.#load(0);
  }

  /** Reads a regular file, synchronously and through a buffer. Call `close` when done. */
  static open(path: FilePath, order: ByteOrder = 'be'): ByteReader {
    isLittle(order); // A bad order must not leave the file open.
    return new ByteReader(new FileSource(path), order);
  }

  /** The offset of the next byte. */
  get position(): number {
    return this.#base + this.at;
  }

  /** The bytes left to read. */
  get remaining(): number {
    return Math.max(0, this.#openSource().end - this.position);
  }

  /** Moves to an offset from the start. */
  seek(position: number): this {
    const { start, end } = this.#openSource();
    const at = checkInteger('position', position, start, end) - this.#base;
    if (at >= 0 && at <= this.window.length) this.at = at;
    else this.#show(noBytes, position);
    return this;
  }

  /** Releases the file or stream. Reading after this throws. */
  close(): void {
    const source = this.#source;
    this.#source = undefined;
    this.#show(noBytes, this.position);
    source?.close();
  }

  // Each order has a call of its own, so that the compiler can drop the one that is never used.

  /** Reads an unsigned 8-bit integer. */
  readU8(): number {
    const at = this.take(1);
    return this.view.getUint8(at);
  }

  /** Reads a signed 8-bit integer. */
  readI8(): number {
    const at = this.take(1);
    return this.view.getInt8(at);
  }

  /** Reads an unsigned 16-bit integer. */
  readU16(order?: ByteOrder): number {
    const at = this.take(2, order);
    return this.isLittle(order) ? this.view.getUint16(at, true) : this.view.getUint16(at);
  }

  /** Reads a signed 16-bit integer. */
  readI16(order?: ByteOrder): number {
    const at = this.take(2, order);
    return this.isLittle(order) ? this.view.getInt16(at, true) : this.view.getInt16(at);
  }

  /** Reads an unsigned 32-bit integer. */
  readU32(order?: ByteOrder): number {
    const at = this.take(4, order);
    return this.isLittle(order) ? this.view.getUint32(at, true) : this.view.getUint32(at);
  }

  /** Reads a signed 32-bit integer. */
  readI32(order?: ByteOrder): number {
    const at = this.take(4, order);
    return this.isLittle(order) ? this.view.getInt32(at, true) : this.view.getInt32(at);
  }

  /** Reads an unsigned 64-bit integer. */
  readU64(order?: ByteOrder): bigint {
    const at = this.take(8, order);
    return this.isLittle(order) ? this.view.getBigUint64(at, true) : this.view.getBigUint64(at);
  }

  /** Reads a signed 64-bit integer. */
  readI64(order?: ByteOrder): bigint {
    const at = this.take(8, order);
    return this.isLittle(order) ? this.view.getBigInt64(at, true) : this.view.getBigInt64(at);
  }

  /** Reads a 32-bit float. */
  readF32(order?: ByteOrder): number {
    const at = this.take(4, order);
    return this.isLittle(order) ? this.view.getFloat32(at, true) : this.view.getFloat32(at);
  }

  /** Reads a 64-bit float. */
  readF64(order?: ByteOrder): number {
    const at = this.take(8, order);
    return this.isLittle(order) ? this.view.getFloat64(at, true) : this.view.getFloat64(at);
  }

  /** `readU8` without moving. */
  peekU8(): number {
    return this.#unread(1, this.readU8());
  }

  /** `readI8` without moving. */
  peekI8(): number {
    return this.#unread(1, this.readI8());
  }

  /** `readU16` without moving. */
  peekU16(order?: ByteOrder): number {
    return this.#unread(2, this.readU16(order));
  }

  /** `readI16` without moving. */
  peekI16(order?: ByteOrder): number {
    return this.#unread(2, this.readI16(order));
  }

  /** `readU32` without moving. */
  peekU32(order?: ByteOrder): number {
    return this.#unread(4, this.readU32(order));
  }

  /** `readI32` without moving. */
  peekI32(order?: ByteOrder): number {
    return this.#unread(4, this.readI32(order));
  }

  /** `readU64` without moving. */
  peekU64(order?: ByteOrder): bigint {
    return this.#unread(8, this.readU64(order));
  }

  /** `readI64` without moving. */
  peekI64(order?: ByteOrder): bigint {
    return this.#unread(8, this.readI64(order));
  }

  /** `readF32` without moving. */
  peekF32(order?: ByteOrder): number {
    return this.#unread(4, this.readF32(order));
  }

  /** `readF64` without moving. */
  peekF64(order?: ByteOrder): number {
    return this.#unread(8, this.readF64(order));
  }

  /** Reads a number whose type is a parameter. */
  read<Type extends NumberType>(type: Type, order?: ByteOrder): NumberOf<Type>;
  read(type: NumberType, order?: ByteOrder): number | bigint {
    switch (type) {
      case 'u8':
        return this.readU8();
      case 'i8':
        return this.readI8();
      case 'u16':
        return this.readU16(order);
      case 'i16':
        return this.readI16(order);
      case 'u32':
        return this.readU32(order);
      case 'i32':
        return this.readI32(order);
      case 'u64':
        return this.readU64(order);
      case 'i64':
        return this.readI64(order);
      case 'f32':
        return this.readF32(order);
      case 'f64':
        return this.readF64(order);
      default:
        throw unknownType(type);
    }
  }

  /** `read` without moving. */
  peek<Type extends NumberType>(type: Type, order?: ByteOrder): NumberOf<Type> {
    const { position } = this;
    const value = this.read(type, order);
    return this.#unread(this.position - position, value);
  }

  /** Reads an unsigned integer of 1 to 6 bytes. */
  readUint(width: number, order?: ByteOrder): number {
    const little = this.isLittle(order);
    const at = this.take(checkInteger('width', width, 1, maxNumberWidth));
    let value = 0;
    for (let i = 0; i < width; i++)
      value = value * 256 + this.window[at + (little ? width - 1 - i : i)];
    return value;
  }

  /** Reads a signed integer of 1 to 6 bytes. */
  readInt(width: number, order?: ByteOrder): number {
    const value = this.readUint(width, order);
    const span = 256 ** width;
    return value < span / 2 ? value : value - span;
  }

  /** Reads an unsigned integer of 1 to 64 bytes. */
  readBigUint(width: number, order?: ByteOrder): bigint {
    const little = this.isLittle(order);
    const bytes = this.readBytes(checkInteger('width', width, 1, maxBigintWidth));
    return bigintFrom(little ? bytes.reverse() : bytes);
  }

  /** Reads a signed integer of 1 to 64 bytes. */
  readBigInt(width: number, order?: ByteOrder): bigint {
    const value = this.readBigUint(width, order);
    return BigInt.asIntN(width * 8, value);
  }

  /** `readUint` without moving. */
  peekUint(width: number, order?: ByteOrder): number {
    return this.#unread(width, this.readUint(width, order));
  }

  /** `readInt` without moving. */
  peekInt(width: number, order?: ByteOrder): number {
    return this.#unread(width, this.readInt(width, order));
  }

  /** `readBigUint` without moving. */
  peekBigUint(width: number, order?: ByteOrder): bigint {
    return this.#unread(width, this.readBigUint(width, order));
  }

  /** `readBigInt` without moving. */
  peekBigInt(width: number, order?: ByteOrder): bigint {
    return this.#unread(width, this.readBigInt(width, order));
  }

  /** Reads bytes into new memory. */
  readBytes(length: number): Uint8Array<ArrayBuffer> {
    const at = this.at;
    if (
      checkInteger('length', length, 0, Number.MAX_SAFE_INTEGER) <= this.window.length - at &&
      length > 0
    ) {
      this.at = at + length;
      return copyOf(this.window, at, at + length);
    }
    // The length may come from the data, so nothing is allocated until the bytes are known to exist.
    this.#checkRemaining(length);
    const bytes = allocate(length);
    this.#readInto(bytes, 1);
    return bytes;
  }

  /** `readBytes` without moving. */
  peekBytes(length: number): Uint8Array<ArrayBuffer> {
    return this.#unread(length, this.readBytes(length));
  }

  /** Fills a typed array, and returns it. */
  readArray<Items extends NumberArray>(array: Items, order?: ByteOrder): Items {
    const swap = swapSize(itemSize(array), this.isLittle(order));
    this.#readInto(asBytes(array, 'array'), swap);
    return array;
  }

  /** `readArray` without moving. */
  peekArray<Items extends NumberArray>(array: Items, order?: ByteOrder): Items {
    this.readArray(array, order);
    return this.#unread(array.byteLength, array);
  }

  /** Fills raw memory, at any alignment, with words in the host's order, and returns it. */
  readWords<Memory extends BytesLike>(bytes: Memory, bits: WordBits, order?: ByteOrder): Memory {
    const target = asBytes(bytes, 'bytes');
    this.#readInto(target, swapSize(wordSize(target, bits), this.isLittle(order)));
    return bytes;
  }

  /** @internal Logs show no buffer, since its unused part may hold anything. */
  toJSON(): object {
    return { position: this.position };
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `${this.constructor.name} { position: ${this.position} }`;
  }

  private isLittle(order: ByteOrder | undefined): boolean {
    return order === undefined ? this.little === 1 : isLittle(order);
  }

  /** Moves past `size` bytes and returns where they are in the window, which it may replace. */
  private take(size: number, order?: ByteOrder): number {
    if (order !== undefined) isLittle(order); // A bad order must not move the position.
    if (this.at + size > this.window.length) this.#load(size);
    const at = this.at;
    this.at = at + size;
    return at;
  }

  /** Steps back over what was just read. */
  #unread<Value>(size: number, value: Value): Value {
    if (size <= this.at) this.at -= size;
    else this.seek(this.position - size);
    return value;
  }

  #load(size: number): void {
    const window = this.#openSource().window(this.position, size);
    if (window.length < size) throw shortRead(size, window.length, this.position);
    this.#show(window, this.position);
  }

  #show(window: Uint8Array, position: number): void {
    this.window = window;
    this.view = asDataView(window);
    this.#base = position;
    this.at = 0;
  }

  #checkRemaining(size: number): void {
    if (size > this.remaining) throw shortRead(size, this.remaining, this.position);
  }

  #readInto(target: Uint8Array, swap: number): void {
    this.#checkRemaining(target.length);
    const { position } = this;
    const copied = this.#openSource().copy(target, position);
    if (copied < target.length) throw shortRead(target.length, copied, position);
    swapWords(target, swap);
    this.seek(position + target.length);
  }

  #openSource(): Source {
    if (!this.#source) throw closed('reader');
    return this.#source;
  }
}
