// Times, as callers write them.
import { splitNumber } from 'lossless-json';
import { invalidType, withCode } from '../../errors.js';
import { currentTimestamp } from '../../waku/message.js';
import { isJsonNumber, type JsonNumber } from './json.js';

/** From 10^18 seconds on nothing fits, so there is no need to work it out. */
const maxExponent = 18;
/** jq and Python print a large integer as 1.7e+18. So many seconds would not fit in 64 bits. */
const nanosecondExponent = 12;

/** Works on the digits, since a double cannot hold seconds to the nanosecond. */
function toNanoseconds(number: JsonNumber): bigint | undefined {
  if (typeof number !== 'object') return BigInt(number);
  const { sign, digits, exponent } = splitNumber(number.value);
  if (exponent > maxExponent) return undefined;
  const isWhole = digits.length <= exponent + 1;
  const length = exponent + 1 + (isWhole && exponent >= nanosecondExponent ? 0 : 9);
  return length > 0 ? BigInt(sign + digits.padEnd(length, '0').slice(0, length)) : 0n;
}

/** An integer is nanoseconds, and a number with a fraction seconds. Null and 0 are no time. */
export function readTime(name: string, value: unknown): bigint | undefined {
  if (value === undefined || value === null) return undefined;
  if (!isJsonNumber(value)) throw invalidType(name, 'a number', value);
  const time = toNanoseconds(value);
  if (time !== undefined && BigInt.asIntN(64, time) === time) return time || undefined;
  const message = `${name} must be nanoseconds that fit in 64 bits, or as many seconds with a fraction; got ${String(value)}`;
  throw withCode('ERR_HAGANE_OUT_OF_RANGE', new RangeError(message));
}

let lastTime = 0n;

/** Now, but never the same twice: two equal messages with one timestamp would count as one. */
export function uniqueTimestamp(): bigint {
  const now = currentTimestamp();
  // A clock that was set back is followed, or stores would decline the messages.
  lastTime = now > lastTime || now < lastTime - 1_000_000n ? now : lastTime + 1n;
  return lastTime;
}
