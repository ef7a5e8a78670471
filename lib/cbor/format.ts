// The fixed numbers of RFC 8949. An item starts with a byte of major type and additional information.

// Major types, in the top three bits.
export const UNSIGNED = 0x00;
export const NEGATIVE = 0x20;
export const BYTES = 0x40;
export const TEXT = 0x60;
export const ARRAY = 0x80;
export const MAP = 0xa0;
export const TAG = 0xc0;
export const SIMPLE = 0xe0;

/** The additional information for a length that is not given. */
export const INDEFINITE = 31;

// Whole first bytes.
export const FALSE = 0xf4;
export const TRUE = 0xf5;
export const NULL = 0xf6;
export const UNDEFINED = 0xf7;
export const FLOAT16 = 0xf9;
export const FLOAT32 = 0xfa;
export const FLOAT64 = 0xfb;
export const BREAK = 0xff;

// Tags.
export const DATE_TEXT = 0;
export const DATE_SECONDS = 1;
export const BIGNUM = 2;
export const NEGATIVE_BIGNUM = 3;

/** How deep a whole value may nest when it is written, and by default when it is read. */
export const depthLimit = 1024;

/** The bytes in a head, from its first byte. */
export function headLength(initial: number): number {
  const info = initial & 31;
  return info < 24 || info > 27 ? 1 : 1 + (1 << (info - 24));
}

/** The number in the head at `at`. Past 2^53 it is rounded, which a length can afford. */
export function headArgument(view: DataView, at: number): number {
  const info = view.getUint8(at) & 31;
  if (info < 24) return info;
  if (info === 24) return view.getUint8(at + 1);
  if (info === 25) return view.getUint16(at + 1);
  if (info === 26) return view.getUint32(at + 1);
  return info === 27 ? view.getUint32(at + 1) * 2 ** 32 + view.getUint32(at + 5) : Infinity;
}
