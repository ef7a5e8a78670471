// The rules that keep a pattern from reusing a cipher key (sections 7.1, 7.3 and 9.3).
import { noiseError } from '../errors.js';
import type { DhToken, Line, Notation, Token } from './notation.js';

/** What has happened up to some point of a pattern. */
interface Progress {
  readonly initiatorSent: Set<string>;
  readonly responderSent: Set<string>;
  readonly mixed: Set<Token>;
}

/** A secret from a party's static key, and the one from its ephemeral key that must go with it. */
const companions: Record<'initiator' | 'responder', [DhToken, DhToken][]> = {
  initiator: [
    ['se', 'ee'],
    ['ss', 'es'],
  ],
  responder: [
    ['es', 'ee'],
    ['ss', 'se'],
  ],
};

const partyName = (initiator: boolean): 'initiator' | 'responder' =>
  initiator ? 'initiator' : 'responder';

const sentBy = (progress: Progress, initiator: boolean): Set<string> =>
  initiator ? progress.initiatorSent : progress.responderSent;

function invalid(expected: string, got: string): Error {
  return noiseError('PATTERN', `in a pattern, ${expected}; got ${got}`);
}

function checkArrangement({ preMessages, messages }: Notation): void {
  for (const { tokens } of preMessages) {
    const form = tokens.join(', ');
    if (!['e', 's', 'e, s'].includes(form)) {
      throw invalid('a pre-message must be "e", "s" or "e, s"', `"${form}"`);
    }
  }
  const arrows = (lines: Line[]): string =>
    lines.map((line) => (line.fromInitiator ? '->' : '<-')).join(' ');
  if (!['', '->', '<-', '-> <-'].includes(arrows(preMessages))) {
    throw invalid('each party has one pre-message at most, -> first', arrows(preMessages));
  }
  if (messages.length === 0 || messages.some((line, i) => line.fromInitiator !== (i % 2 === 0))) {
    throw invalid('messages must alternate, starting with ->', arrows(messages) || 'none');
  }
}

function checkMayEncrypt(progress: Progress, initiator: boolean): void {
  const party = partyName(initiator);
  for (const [done, needed] of companions[party]) {
    if (progress.mixed.has(done) && !progress.mixed.has(needed)) {
      throw invalid(`the ${party} may encrypt after ${done} only with ${needed}`, `no ${needed}`);
    }
  }
  if (progress.mixed.has('psk') && !sentBy(progress, initiator).has('e')) {
    throw invalid(`the ${party} may encrypt after psk only once it has sent e`, 'no e');
  }
}

function advance(progress: Progress, token: Token, fromInitiator: boolean): void {
  if (token === 'e' || token === 's') {
    const sent = sentBy(progress, fromInitiator);
    if (sent.has(token)) throw invalid('a party sends each key once', `a second ${token}`);
    if (token === 's') checkMayEncrypt(progress, fromInitiator);
    sent.add(token);
    return;
  }
  if (token !== 'psk') {
    if (progress.mixed.has(token)) throw invalid('each DH happens once', `a second ${token}`);
    if (!progress.initiatorSent.has(token[0]) || !progress.responderSent.has(token[1])) {
      const error = invalid('a DH must follow both of its keys', `${token} without them`);
      throw Object.assign(error, { missingKeyFor: token });
    }
  }
  progress.mixed.add(token);
}

/** Whether only the initiator ever sends, after the handshake too. */
export function isOneWay({ preMessages, messages }: Notation): boolean {
  const bringsEphemeral = (line: Line): boolean => !line.fromInitiator && line.tokens.includes('e');
  return messages.length === 1 && !preMessages.some(bringsEphemeral);
}

/** Throws `ERR_HAGANE_NOISE_PATTERN`. Where a DH lacks a key, `missingKeyFor` is its token. */
export function checkValidity(notation: Notation): void {
  checkArrangement(notation);
  const progress: Progress = {
    initiatorSent: new Set(),
    responderSent: new Set(),
    mixed: new Set(),
  };
  for (const { fromInitiator, tokens } of [...notation.preMessages, ...notation.messages]) {
    for (const token of tokens) advance(progress, token, fromInitiator);
    checkMayEncrypt(progress, fromInitiator);
  }
  if (progress.mixed.size === 0) throw invalid('a DH or a psk must give a secret', 'neither');
  checkMayEncrypt(progress, true);
  if (!isOneWay(notation)) checkMayEncrypt(progress, false);
}
