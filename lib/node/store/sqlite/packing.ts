// Rows cross to the database's thread in one buffer, which is handed over without a copy.
import type { Row } from '../archive.js';

/** A row's values, in the order of the table's columns. */
export type Values = [Uint8Array, bigint, Uint8Array, Uint8Array, Uint8Array];

const partsOf = (row: Row): Uint8Array[] => [
  row.hash,
  row.pubsubTopic,
  row.contentKey,
  row.message,
];

/** For each row its timestamp, then each of its other parts after its length. */
export function pack(rows: readonly Row[]): ArrayBuffer {
  let size = 0;
  for (const row of rows) size += partsOf(row).reduce((sum, part) => sum + 4 + part.length, 8);
  const bytes = Buffer.allocUnsafeSlow(size);
  let at = 0;
  for (const row of rows) {
    at = bytes.writeBigInt64LE(row.timestamp, at);
    for (const part of partsOf(row)) {
      at = bytes.writeUInt32LE(part.length, at);
      bytes.set(part, at);
      at += part.length;
    }
  }
  return bytes.buffer;
}

/** The rows again, as views. */
export function* unpack(packed: ArrayBuffer): Generator<Values> {
  const view = new DataView(packed);
  let at = 0;
  function nextPart(): Uint8Array {
    const part = new Uint8Array(packed, at + 4, view.getUint32(at, true));
    at += 4 + part.length;
    return part;
  }
  while (at < packed.byteLength) {
    const timestamp = view.getBigInt64(at, true);
    at += 8;
    yield [nextPart(), timestamp, nextPart(), nextPart(), nextPart()];
  }
}
