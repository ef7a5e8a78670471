import { checkInteger } from '../../errors.js';
import { bigintBytes } from '../bigint.js';
import { asBytes, type BytesLike } from '../input.js';
import { FileSink, type FilePath } from './file.js';
import {
  checkBigInt,
  checkBigUint,
  checkF32,
  checkFloat,
  checkInt,
  checkUint,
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
  wordSize,
  type ByteOrder,
  type NumberArray,
  type WordBits,
} from './order.js';
import { Output } from './output.js';
import { sinkFor, type ByteSink } from './targets.js';
import type { Sink } from './sink.js';

/**
 * Writes numbers and bytes to memory, a file, a Writable or a hasher. A method's `order` overrides
 * the writer's. A value that is refused writes nothing.
 */
export class ByteWriter extends Output {
  private readonly little: 0 | 1 = 0;

  /** Writes to memory. The order is big-endian unless given. */
  constructor(order?: ByteOrder);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- users see only the first
  constructor(order: ByteOrder, openSink: () => Sink);
  constructor(order: ByteOrder = 'be', openSink?: () => Sink) {
    // The order comes first, so that a bad one does not empty a file.
    const little = isLittle(order);
    super(typeof openSink === 'function' ? openSink() : undefined);
    this.little = little ? 1 : 0;
  }

  /** Creates or empties a file, and writes to it synchronously and through a buffer. */
  static open(path: FilePath, order: ByteOrder = 'be'): ByteWriter {
    return new ByteWriter(order, () => new FileSink(path));
  }

  /** Writes to a Writable or a hasher, through a buffer. */
  static to(sink: ByteSink, order: ByteOrder = 'be'): ByteWriter {
    return new ByteWriter(order, () => sinkFor(sink));
  }

  // A quick test in place spares a good value the call to its check. Each order has a call of its
  // own, so that the compiler can drop the one that is never used.

  /** Writes an unsigned 8-bit integer. */
  writeU8(value: number): this {
    if (typeof value !== 'number' || (value & 0xff) !== value) checkUint(value, 8);
    const at = this.take(1);
    this.view.setUint8(at, value);
    return this;
  }

  /** Writes a signed 8-bit integer. */
  writeI8(value: number): this {
    if (typeof value !== 'number' || (value << 24) >> 24 !== value) checkInt(value, 8);
    const at = this.take(1);
    this.view.setInt8(at, value);
    return this;
  }

  /** Writes an unsigned 16-bit integer. */
  writeU16(value: number, order?: ByteOrder): this {
    if (typeof value !== 'number' || (value & 0xffff) !== value) checkUint(value, 16);
    const at = this.takeFor(2, order);
    if (this.isLittle(order)) this.view.setUint16(at, value, true);
    else this.view.setUint16(at, value);
    return this;
  }

  /** Writes a signed 16-bit integer. */
  writeI16(value: number, order?: ByteOrder): this {
    if (typeof value !== 'number' || (value << 16) >> 16 !== value) checkInt(value, 16);
    const at = this.takeFor(2, order);
    if (this.isLittle(order)) this.view.setInt16(at, value, true);
    else this.view.setInt16(at, value);
    return this;
  }

  /** Writes an unsigned 32-bit integer. */
  writeU32(value: number, order?: ByteOrder): this {
    if (typeof value !== 'number' || value >>> 0 !== value) checkUint(value, 32);
    const at = this.takeFor(4, order);
    if (this.isLittle(order)) this.view.setUint32(at, value, true);
    else this.view.setUint32(at, value);
    return this;
  }

  /** Writes a signed 32-bit integer. */
  writeI32(value: number, order?: ByteOrder): this {
    if (typeof value !== 'number' || (value | 0) !== value) checkInt(value, 32);
    const at = this.takeFor(4, order);
    if (this.isLittle(order)) this.view.setInt32(at, value, true);
    else this.view.setInt32(at, value);
    return this;
  }

  /** Writes an unsigned 64-bit integer. */
  writeU64(value: bigint, order?: ByteOrder): this {
    checkBigUint(value, 64);
    const at = this.takeFor(8, order);
    if (this.isLittle(order)) this.view.setBigUint64(at, value, true);
    else this.view.setBigUint64(at, value);
    return this;
  }

  /** Writes a signed 64-bit integer. */
  writeI64(value: bigint, order?: ByteOrder): this {
    checkBigInt(value, 64);
    const at = this.takeFor(8, order);
    if (this.isLittle(order)) this.view.setBigInt64(at, value, true);
    else this.view.setBigInt64(at, value);
    return this;
  }

  /** Writes a 32-bit float. */
  writeF32(value: number, order?: ByteOrder): this {
    if (typeof value !== 'number' || Math.abs(value) > 3e38) checkF32(value);
    const at = this.takeFor(4, order);
    if (this.isLittle(order)) this.view.setFloat32(at, value, true);
    else this.view.setFloat32(at, value);
    return this;
  }

  /** Writes a 64-bit float. */
  writeF64(value: number, order?: ByteOrder): this {
    if (typeof value !== 'number') checkFloat(value);
    const at = this.takeFor(8, order);
    if (this.isLittle(order)) this.view.setFloat64(at, value, true);
    else this.view.setFloat64(at, value);
    return this;
  }

  /** Writes a number whose type is a parameter. */
  write<Type extends NumberType>(type: Type, value: NumberOf<Type>, order?: ByteOrder): this;
  write(type: NumberType, value: number | bigint, order?: ByteOrder): this {
    switch (type) {
      case 'u8':
        return this.writeU8(value as number);
      case 'i8':
        return this.writeI8(value as number);
      case 'u16':
        return this.writeU16(value as number, order);
      case 'i16':
        return this.writeI16(value as number, order);
      case 'u32':
        return this.writeU32(value as number, order);
      case 'i32':
        return this.writeI32(value as number, order);
      case 'u64':
        return this.writeU64(value as bigint, order);
      case 'i64':
        return this.writeI64(value as bigint, order);
      case 'f32':
        return this.writeF32(value as number, order);
      case 'f64':
        return this.writeF64(value as number, order);
      default:
        throw unknownType(type);
    }
  }

  /** Writes an unsigned integer of 1 to 6 bytes. */
  writeUint(value: number, width: number, order?: ByteOrder): this {
    checkUint(value, 8 * checkInteger('width', width, 1, maxNumberWidth));
    return this.#writeNumber(value, width, order);
  }

  /** Writes a signed integer of 1 to 6 bytes. */
  writeInt(value: number, width: number, order?: ByteOrder): this {
    checkInt(value, 8 * checkInteger('width', width, 1, maxNumberWidth));
    return this.#writeNumber(value, width, order);
  }

  /** Writes an unsigned integer of 1 to 64 bytes. */
  writeBigUint(value: bigint, width: number, order?: ByteOrder): this {
    checkBigUint(value, 8 * checkInteger('width', width, 1, maxBigintWidth));
    return this.#writeBigint(value, width, order);
  }

  /** Writes a signed integer of 1 to 64 bytes. */
  writeBigInt(value: bigint, width: number, order?: ByteOrder): this {
    checkBigInt(value, 8 * checkInteger('width', width, 1, maxBigintWidth));
    return this.#writeBigint(BigInt.asUintN(8 * width, value), width, order);
  }

  /** Writes bytes as they are. */
  writeBytes(bytes: BytesLike): this {
    this.append(asBytes(bytes, 'bytes'));
    return this;
  }

  /** Writes every item of a typed array, which stays as it was. */
  writeArray(array: NumberArray, order?: ByteOrder): this {
    const swap = swapSize(itemSize(array), this.isLittle(order));
    this.append(asBytes(array, 'array'), swap);
    return this;
  }

  /** Writes raw memory, at any alignment, that holds words in the host's order. */
  writeWords(bytes: BytesLike, bits: WordBits, order?: ByteOrder): this {
    const source = asBytes(bytes, 'bytes');
    this.append(source, swapSize(wordSize(source, bits), this.isLittle(order)));
    return this;
  }

  private takeFor(size: number, order: ByteOrder | undefined): number {
    if (order !== undefined) isLittle(order); // A bad order must not leave a gap.
    return this.take(size);
  }

  private isLittle(order: ByteOrder | undefined): boolean {
    return order === undefined ? this.little === 1 : isLittle(order);
  }

  #writeNumber(value: number, width: number, order: ByteOrder | undefined): this {
    const little = this.isLittle(order);
    const at = this.take(width);
    // Storing a byte wraps, and flooring keeps the sign, so this gives two's complement too.
    for (let i = 0, rest = value; i < width; i++, rest = Math.floor(rest / 256)) {
      this.bytes[at + (little ? i : width - 1 - i)] = rest;
    }
    return this;
  }

  #writeBigint(value: bigint, width: number, order: ByteOrder | undefined): this {
    const bytes = bigintBytes(value, width);
    return this.writeBytes(this.isLittle(order) ? bytes.reverse() : bytes);
  }
}
