// The tags that have a JavaScript type: dates and bignums.
import { bigintFrom } from '../../bytes/bigint.js';
import { describe } from '../../errors.js';
import { BIGNUM, DATE_SECONDS, DATE_TEXT, NEGATIVE_BIGNUM } from '../format.js';
import { CborTag, narrowInteger } from '../items.js';
import { invalid, overLimit } from './errors.js';

const maxBignumLength = 1024 * 1024;

const rfc3339 = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d):([0-5]\d|60)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)$/i;

/** NaN unless the text is a date and time that exist. */
function timeFromText(text: string): number {
  const match = rfc3339.exec(text);
  if (!match) return NaN;
  const [, day, minute, second, fraction = '0', zone] = match;
  // Date.parse turns 30 February into March, and refuses the leap second.
  const local = new Date(`${day}T${minute}Z`);
  if (Number.isNaN(local.getTime()) || !local.toISOString().startsWith(day)) return NaN;
  const milliseconds = Math.round(Number(`0.${fraction}`) * 1000);
  return Date.parse(`${day}T${minute}${zone.toUpperCase()}`) + Number(second) * 1000 + milliseconds;
}

/** Scaling the whole number at once could be a millisecond off for distant years. */
function timeFromSeconds(seconds: number): number {
  const whole = Math.floor(seconds);
  return whole * 1000 + Math.round((seconds - whole) * 1000);
}

function dateOf(time: number, expected: string, value: unknown, offset: number): Date {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) throw invalid(expected, describe(value), offset);
  return date;
}

function bignumOf(value: unknown, offset: number): bigint {
  if (!(value instanceof Uint8Array)) throw invalid('bytes in a bignum', describe(value), offset);
  if (value.length <= maxBignumLength) return bigintFrom(value);
  throw overLimit(`a bignum may have ${maxBignumLength} bytes; got ${value.length}`, offset);
}

/** What a tag and its value decode to. */
export function applyTag(tag: number | bigint, value: unknown, offset: number): unknown {
  switch (tag) {
    case DATE_TEXT: {
      const time = typeof value === 'string' ? timeFromText(value) : NaN;
      return dateOf(time, 'an RFC 3339 date and time in tag 0', value, offset);
    }
    case DATE_SECONDS: {
      const time = typeof value === 'number' ? timeFromSeconds(value) : NaN;
      return dateOf(time, 'seconds that a Date can hold in tag 1', value, offset);
    }
    case BIGNUM:
      return narrowInteger(bignumOf(value, offset));
    case NEGATIVE_BIGNUM:
      return narrowInteger(-1n - bignumOf(value, offset));
    default:
      return new CborTag(tag, value);
  }
}
