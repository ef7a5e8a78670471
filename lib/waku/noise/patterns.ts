// Waku's handshake patterns and their protocol ids.
import { checkInteger, checkString, invalidType } from '../../errors.js';
import { resolveProtocol, type Protocol } from '../../noise/protocol.js';
import { faultOf, wakuNoiseError } from './errors.js';

/** The patterns that have a protocol id. */
export type PatternName = 'K1K1' | 'XK1' | 'XX' | 'XXpsk0' | 'WakuPairing';

/** A pattern of your own, under a protocol id that the parties agree on. */
export interface CustomPattern {
  /** Goes into `Noise_<name>_25519_ChaChaPoly_SHA256`. */
  name: string;
  /** Such as `<- s ... -> e, es; <- e, ee`. By default, the Noise pattern with this name. */
  notation?: string;
  /** From 1 to 255. */
  protocolId: number;
}

const patterns: readonly (CustomPattern & { name: PatternName })[] = [
  { name: 'K1K1', protocolId: 10 },
  { name: 'XK1', protocolId: 11 },
  { name: 'XX', protocolId: 12 },
  { name: 'XXpsk0', protocolId: 13 },
  { name: 'WakuPairing', protocolId: 14, notation: '<- e ... -> e, ee; <- s, es; -> s, se, ss' },
];

function definitionOf(pattern: unknown): Partial<CustomPattern> {
  if (typeof pattern === 'string') return patterns.find(({ name }) => name === pattern) ?? {};
  if (typeof pattern === 'object' && pattern !== null) return pattern;
  throw invalidType('pattern', "a name such as 'XX', or a custom pattern", pattern);
}

/** Waku's kinds of error tell the DH tokens apart. */
function asWakuError(error: unknown): unknown {
  const fault = faultOf(error);
  if (fault !== 'NOISE_PATTERN' && fault !== 'NOISE_PROTOCOL') return error;
  const { message, missingKeyFor } = error as Error & { missingKeyFor?: string };
  const ephemeralFirst = missingKeyFor === 'ee' || missingKeyFor === 'es';
  return wakuNoiseError(ephemeralFirst ? 'PUBLIC_KEY' : 'MALFORMED_HANDSHAKE', message);
}

/** The Noise protocol and the id that a `pattern` option stands for. */
export function resolvePattern(pattern: unknown): { protocol: Protocol; protocolId: number } {
  const { name, notation, protocolId } = definitionOf(pattern);
  if (protocolId === undefined) {
    const expected = `${patterns.map((each) => each.name).join(', ')} and custom ones that bring it`;
    const message = `pattern must have a protocol id, as do ${expected}; got one without`;
    throw wakuNoiseError('MALFORMED_HANDSHAKE', message);
  }
  checkInteger('protocolId', protocolId, 1, 255);
  try {
    const protocolName = `Noise_${checkString('name', name)}_25519_ChaChaPoly_SHA256`;
    return { protocol: resolveProtocol(protocolName, notation), protocolId };
  } catch (error) {
    throw asWakuError(error);
  }
}
