// Reads a handshake pattern as the specification writes it (section 7.1).
import { invalidLength } from '../../errors.js';
import { noiseError } from '../errors.js';

/** Sends a public key. */
export type KeyToken = 'e' | 's';
/** Mixes in a shared secret. The first letter is the initiator's key, the second the responder's. */
export type DhToken = 'ee' | 'es' | 'se' | 'ss';
/** One action of a handshake. */
export type Token = KeyToken | DhToken | 'psk';

/** An arrow and its tokens. */
export interface Line {
  readonly fromInitiator: boolean;
  readonly tokens: Token[];
}

/** A pattern that has been read but not yet checked. */
export interface Notation {
  readonly preMessages: Line[];
  readonly messages: Line[];
}

const maxNotationLength = 1024;
const knownTokens: readonly string[] = ['e', 's', 'ee', 'es', 'se', 'ss', 'psk'] satisfies Token[];

function isToken(word: string): word is Token {
  return knownTokens.includes(word);
}

function readLines(text: string): Line[] {
  const lines: Line[] = [];
  for (const word of text.match(/->|<-|\w+|[^\s,;]/g) ?? []) {
    const line = lines.at(-1);
    if (word === '->' || word === '<-') {
      lines.push({ fromInitiator: word === '->', tokens: [] });
    } else if (line && isToken(word)) {
      line.tokens.push(word);
    } else {
      const expected = line ? `hold the tokens ${knownTokens.join(', ')}` : 'begin with -> or <-';
      throw noiseError('PATTERN', `a pattern's lines must ${expected}; got "${word}"`);
    }
  }
  return lines;
}

/** White space, commas and semicolons all separate. A heading such as `XX:` is skipped. */
export function readNotation(text: string): Notation {
  if (text.length > maxNotationLength) {
    throw invalidLength('pattern', `at most ${maxNotationLength} characters`, text.length);
  }
  const parts = text.replace(/^\s*[\w+]+:/, '').split('...');
  if (parts.length > 2) {
    throw noiseError('PATTERN', `a pattern may have one "..."; got ${parts.length - 1}`);
  }
  const [messages, preMessages = []] = parts.map(readLines).reverse();
  return { preMessages, messages };
}

/** Applies a modifier such as `psk2` (section 9.4). */
export function applyModifier({ messages }: Notation, modifier: string): void {
  const position = /^psk(0|[1-9]\d*)$/.test(modifier) ? Number(modifier.slice(3)) : Infinity;
  if (position > messages.length || messages.length === 0) {
    const expected = `one of psk0 to psk${messages.length}`;
    throw noiseError('PROTOCOL', `this pattern's modifiers must be ${expected}; got "${modifier}"`);
  }
  if (position === 0) messages[0].tokens.unshift('psk');
  else messages[position - 1].tokens.push('psk');
}
