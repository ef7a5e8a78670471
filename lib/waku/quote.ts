import { withCode, type ErrorCode } from '../errors.js';

/** Text from outside, made safe and short enough for an error message or a log. */
export function quote(text: string, maxLength = 100): string {
  const shown = JSON.stringify(text.slice(0, maxLength)).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (hidden) => `\\u{${(hidden.codePointAt(0) ?? 0).toString(16)}}`,
  );
  return text.length > maxLength ? `${shown}…` : shown;
}

/** The error for text that breaks `rule`. */
export function invalidText(code: ErrorCode, rule: string, text: string): TypeError {
  return withCode(code, new TypeError(`${rule}; got ${quote(text)}`));
}
