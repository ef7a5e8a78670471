// One number to or from bytes, without a stream.
import type { BytesLike } from '../input.js';
import type { NumberOf, NumberType } from './numbers.js';
import type { ByteOrder } from './order.js';
import { ByteReader } from './reader.js';
import { ByteWriter } from './writer.js';

/** The number that the bytes start with. The order is big-endian unless given. */
export function fromBytes<Type extends NumberType>(
  type: Type,
  bytes: BytesLike,
  order?: ByteOrder,
): NumberOf<Type> {
  return new ByteReader(bytes, order).read(type);
}

/** The bytes of a number. The order is big-endian unless given. */
export function toBytes<Type extends NumberType>(
  type: Type,
  value: NumberOf<Type>,
  order?: ByteOrder,
): Uint8Array<ArrayBuffer> {
  return new ByteWriter(order).write(type, value).finish();
}
