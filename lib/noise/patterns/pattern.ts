// A valid pattern, with what follows from it: who has which keys, and how each message is laid out.
import { keyLength, tagLength } from '../constants.js';
import type { KeyToken, Notation, Token } from './notation.js';
import { checkValidity, isOneWay } from './validity.js';

/** A public key in a message. */
export interface KeyField {
  readonly token: KeyToken;
  /** Whether a cipher key exists at this point. */
  readonly keyed: boolean;
  readonly length: number;
}

/** One handshake message. */
export interface MessagePattern {
  readonly tokens: readonly Token[];
  readonly fields: readonly KeyField[];
  /** What the payload grows by: a tag, once a cipher key exists. */
  readonly payloadTagLength: number;
  /** The length of the message with an empty payload. */
  readonly overhead: number;
}

/** The public keys of one party. */
export interface Party {
  readonly preMessage: readonly KeyToken[];
  /** In the pre-message or later. */
  readonly keys: readonly KeyToken[];
}

/** The initiator writes the messages with an even index. */
export interface Pattern {
  readonly initiator: Party;
  readonly responder: Party;
  readonly messages: readonly MessagePattern[];
  readonly pskCount: number;
  readonly oneWay: boolean;
}

const isKeyToken = (token: Token): token is KeyToken => token === 'e' || token === 's';

function partyOf(notation: Notation, initiator: boolean): Party {
  const [preMessage, later] = [notation.preMessages, notation.messages].map((lines) =>
    lines.flatMap((line) => (line.fromInitiator === initiator ? line.tokens : [])),
  );
  return {
    preMessage: preMessage.filter(isKeyToken),
    keys: [...preMessage, ...later].filter(isKeyToken),
  };
}

function layOut({ preMessages, messages }: Notation, usesPsk: boolean): MessagePattern[] {
  const setsKey = (token: Token): boolean => (token === 'e' ? usesPsk : token !== 's');
  let keyed = preMessages.some((line) => line.tokens.some(setsKey));
  return messages.map(({ tokens }) => {
    const fields: KeyField[] = [];
    for (const token of tokens) {
      const length = token === 's' && keyed ? keyLength + tagLength : keyLength;
      if (isKeyToken(token)) fields.push({ token, keyed, length });
      keyed ||= setsKey(token);
    }
    const payloadTagLength = keyed ? tagLength : 0;
    const overhead = fields.reduce((sum, field) => sum + field.length, payloadTagLength);
    return { tokens, fields, payloadTagLength, overhead };
  });
}

/** The number of pre-shared keys that a pattern takes. */
export function countPsks({ messages }: Notation): number {
  return messages.flatMap((line) => line.tokens).filter((token) => token === 'psk').length;
}

/** Throws unless the pattern is valid. */
export function compilePattern(notation: Notation): Pattern {
  checkValidity(notation);
  const pskCount = countPsks(notation);
  return {
    initiator: partyOf(notation, true),
    responder: partyOf(notation, false),
    messages: layOut(notation, pskCount > 0),
    pskCount,
    oneWay: isOneWay(notation),
  };
}
