// Decoding errors. Each has the offset of the fault, in its message and as `offset`.
import { withCode, type ErrorCode } from '../../errors.js';

function located(
  code: ErrorCode,
  Kind: new (message: string) => Error,
  text: string,
  offset: number,
): Error {
  return withCode(code, Object.assign(new Kind(`CBOR at offset ${offset}: ${text}`), { offset }));
}

/** The bytes break a rule of RFC 8949. */
export function invalid(expected: string, found: string, offset: number): Error {
  return located(
    'ERR_HAGANE_INVALID_CBOR',
    TypeError,
    `expected ${expected}; got ${found}`,
    offset,
  );
}

/** The bytes end before the item does. */
export function truncated(wanted: number, left: number, offset: number): Error {
  const text = `the input is cut short: wanted ${wanted} ${wanted === 1 ? 'byte' : 'bytes'}; ${left} left`;
  return located('ERR_HAGANE_SHORT_READ', RangeError, text, offset);
}

/** The bytes may be valid, but pass a limit. */
export function overLimit(text: string, offset: number): Error {
  return located('ERR_HAGANE_LIMIT', RangeError, text, offset);
}

/** Names a first byte for a message. */
export function describeByte(byte: number): string {
  return `the byte 0x${byte.toString(16).padStart(2, '0')}`;
}
