// One quick pass over JSON before it is parsed. It enforces the limits, and sets long strings
// aside: lossless-json builds a string a character at a time, at 32 bytes of heap for each.
import { withCode } from '../../errors.js';

const maxDepth = 32;
const maxValues = 100_000;
const maxKeyLength = 256;
const maxNumberLength = 64;
/** Strings longer than this are set aside. */
const shortLength = 24;
/** Takes a string's place. The spaces keep it from joining a neighbour. */
const standIn = ' 0 ';

const numberCharacters = /[\d.eE+-]*/y;
const colonAhead = /[ \t\r\n]*:/y;

/** JSON text with a number in the place of each long string. */
export interface Outline {
  text: string;
  /** For each number in `text`, the start and end of the string that it stands for, if any. */
  sources: ([start: number, end: number] | undefined)[];
}

function overLimit(rule: string): RangeError {
  return withCode('ERR_HAGANE_LIMIT', new RangeError(rule));
}

/** The position after the string that opens at `start`, or -1 if it never closes. */
function endOfString(json: string, start: number): number {
  for (let at = json.indexOf('"', start + 1); at >= 0; at = json.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (json[at - backslashes - 1] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at + 1;
  }
  return -1;
}

function endOfMatch(pattern: RegExp, json: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(json) ? pattern.lastIndex : -1;
}

/** Outlines text that should be JSON, or throws if it is over a limit. */
export function outline(json: string): Outline {
  const sources: Outline['sources'] = [];
  let text = '';
  let copied = 0;
  let depth = 0;
  let commas = 0;
  for (let at = 0; at < json.length;) {
    const start = at;
    const character = json[at++];
    if (character === '"') {
      at = endOfString(json, start);
      // The parser will say that it is unfinished, and needs no more of it for that.
      if (at < 0) return { text: text + json.slice(copied, start + 1), sources };
      if (at - start <= shortLength) continue;
      if (endOfMatch(colonAhead, json, at) < 0) {
        sources.push([start, at]);
        text += json.slice(copied, start) + standIn;
        copied = at;
      } else if (at - start - 2 > maxKeyLength) {
        throw overLimit(`a JSON key must have at most ${maxKeyLength} characters`);
      }
    } else if (character === '-' || (character >= '0' && character <= '9')) {
      at = endOfMatch(numberCharacters, json, at);
      sources.push(undefined);
      if (at - start > maxNumberLength) {
        throw overLimit(`a JSON number must have at most ${maxNumberLength} characters`);
      }
    } else if (character === '[' || character === '{') {
      if (++depth > maxDepth) throw overLimit(`JSON must nest at most ${maxDepth} deep`);
    } else if (character === ']' || character === '}') depth--;
    else if (character === ',') commas++;
    if (commas >= maxValues || sources.length > maxValues) {
      throw overLimit(`a body must hold at most ${maxValues} JSON values`);
    }
  }
  return { text: text + json.slice(copied), sources };
}

/** Where a position in the outline's text is in the original. */
export function originalPosition({ sources }: Outline, position: number): number {
  let original = position;
  for (const [start, end] of sources.filter((source) => source !== undefined)) {
    if (original < start + standIn.length) return Math.min(original, start);
    original += end - start - standIn.length;
  }
  return original;
}
