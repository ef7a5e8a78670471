// JSON whose numbers come and go without loss.
import { isUtf8 } from 'node:buffer';
import { LosslessNumber, parse, stringify } from 'lossless-json';
import { detectUtf16 } from '../../bytes/saved-text.js';
import { withCode } from '../../errors.js';
import { reasonOf } from '../../node/log.js';
import { originalPosition, outline } from './outline.js';

/** An integer is a number, or a bigint if it needs to be. Any other number keeps its text. */
export type JsonNumber = number | bigint | LosslessNumber;

/** Whether a parsed value is a number. */
export function isJsonNumber(value: unknown): value is JsonNumber {
  return typeof value === 'number' || typeof value === 'bigint' || value instanceof LosslessNumber;
}

/** Whether a parsed value is an object. */
export function isJsonObject(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' && value !== null && !Array.isArray(value) && !isJsonNumber(value)
  );
}

/** The value of a number in JSON's syntax. */
export function readNumber(token: string): JsonNumber {
  if (/[.eE]/.test(token)) return new LosslessNumber(token);
  // Rounding a timestamp's 19 digits to a double is slow, and of no use.
  const number = token.length > 17 ? Infinity : Number(token);
  return Number.isSafeInteger(number) ? number : BigInt(token);
}

function notJson(fault: string): TypeError {
  const error = new TypeError(`the body must be JSON: ${fault}`);
  return withCode('ERR_HAGANE_INVALID_JSON', error);
}

/** A body sent from a file is as its editor saved it. */
function decode(body: Buffer): string {
  const utf16 = detectUtf16(body);
  if (!utf16) {
    if (!isUtf8(body)) throw notJson('it is neither UTF-8 nor UTF-16');
    return body.toString('utf8', body[0] === 0xef && body[1] === 0xbb && body[2] === 0xbf ? 3 : 0);
  }
  try {
    return new TextDecoder(utf16, { fatal: true }).decode(body);
  } catch {
    throw notJson('it is not well-formed UTF-16');
  }
}

function readString(json: string, [start, end]: [number, number]): unknown {
  try {
    return JSON.parse(json.slice(start, end));
  } catch {
    // V8's message would quote the string, which may be a key.
    throw notJson(`the string at position ${start} has a bad escape or a control character`);
  }
}

/** Parses a request's body. Throws `ERR_HAGANE_INVALID_JSON` or `ERR_HAGANE_LIMIT`. */
export function readJson(body: Buffer): unknown {
  const json = decode(body);
  const outlined = outline(json);
  let count = 0;
  try {
    return parse(outlined.text, null, (token) => {
      const source = outlined.sources[count++];
      return source ? readString(json, source) : readNumber(token);
    });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const fault = reasonOf(error).replace(/( but got '.')? at position (\d+)$/, (_, got, at) => {
      const position = originalPosition(outlined, Number(at));
      return `${got ? ` but got '${json[position]}'` : ''} at position ${position}`;
    });
    throw notJson(fault);
  }
}

/** JSON in which a bigint is an integer. */
export function writeJson(value: unknown): string {
  if (typeof value === 'boolean' || typeof value === 'number') return JSON.stringify(value);
  return stringify(value) ?? 'null';
}
