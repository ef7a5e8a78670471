// Arrays in PostgreSQL's binary form. pg sends a Buffer as it is, but an array as hex text.

const typeIds = { bytea: 17, bigint: 20 };
const headerLength = 20;

function arrayOf(typeId: number, count: number, itemBytes: number): Buffer {
  const array = Buffer.allocUnsafe(headerLength + 4 * count + itemBytes);
  // One dimension, no nulls, the type, the length, and the first index.
  [1, 0, typeId, count, 1].forEach((field, i) => array.writeInt32BE(field, 4 * i));
  return array;
}

/** A `bytea[]`. */
export function byteaArray(items: readonly Uint8Array[]): Buffer {
  const itemBytes = items.reduce((sum, item) => sum + item.length, 0);
  const array = arrayOf(typeIds.bytea, items.length, itemBytes);
  let at = headerLength;
  for (const item of items) {
    at = array.writeInt32BE(item.length, at);
    array.set(item, at);
    at += item.length;
  }
  return array;
}

/** A `bigint[]`. */
export function bigintArray(items: readonly bigint[]): Buffer {
  const array = arrayOf(typeIds.bigint, items.length, 8 * items.length);
  let at = headerLength;
  for (const item of items) at = array.writeBigInt64BE(item, array.writeInt32BE(8, at));
  return array;
}
