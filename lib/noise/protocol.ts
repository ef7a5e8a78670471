// What a protocol name selects (sections 8 and 12).
import { aes256gcm, chacha20poly1305, type Aead } from '../aead/index.js';
import { utf8 } from '../bytes/utf8.js';
import { blake2b, blake2s, sha256, sha512, type HashFunction } from '../digest/index.js';
import { checkString, invalidLength } from '../errors.js';
import { noiseError } from './errors.js';
import { applyModifier, readNotation } from './patterns/notation.js';
import { compilePattern, countPsks, type Pattern } from './patterns/pattern.js';
import { standardPatterns } from './patterns/standard.js';

/** An AEAD, and the byte order of the counter in its nonce. */
export interface CipherFunction {
  readonly aead: Aead;
  readonly littleEndian: boolean;
}

/** Everything that the two parties must agree on beforehand, other than keys and the prologue. */
export interface Protocol {
  readonly name: string;
  readonly pattern: Pattern;
  readonly cipher: CipherFunction;
  readonly hash: HashFunction;
  /** The first `h` and `ck`. */
  readonly initialHash: Uint8Array;
}

const curves = new Map([['25519', true]]);
const ciphers = new Map<string, CipherFunction>([
  ['ChaChaPoly', { aead: chacha20poly1305, littleEndian: true }],
  ['AESGCM', { aead: aes256gcm, littleEndian: false }],
]);
const hashes = new Map<string, HashFunction>([
  ['SHA256', sha256],
  ['SHA512', sha512],
  ['BLAKE2s', blake2s],
  ['BLAKE2b', blake2b],
]);

const maxNameLength = 255;
const maxCachedProtocols = 64;
const cache = new Map<string, Protocol>();

function choose<Choice>(kind: string, choices: ReadonlyMap<string, Choice>, name: string): Choice {
  const choice = choices.get(name);
  if (choice !== undefined) return choice;
  const names = [...choices.keys()].join(', ');
  throw noiseError('PROTOCOL', `the protocol's ${kind} must be one of ${names}; got "${name}"`);
}

function patternOf(section: string, custom: string | undefined): Pattern {
  const modifiersAt = section.search(custom === undefined ? /[a-z]|$/ : /psk\d|$/);
  const name = section.slice(0, modifiersAt);
  const notation = readNotation(custom ?? choose('pattern', standardPatterns, name || section));
  // A custom pattern may spell out its psk tokens itself.
  if (modifiersAt < section.length && countPsks(notation) === 0) {
    for (const modifier of section.slice(modifiersAt).split('+')) applyModifier(notation, modifier);
  }
  return compilePattern(notation);
}

function parseProtocol(name: string, customPattern: string | undefined): Protocol {
  if (name.length > maxNameLength) {
    throw invalidLength('protocol', `at most ${maxNameLength} characters`, name.length);
  }
  if (!/^Noise(_[A-Za-z\d+/]+){4}$/.test(name)) {
    const expected = 'a name like Noise_XX_25519_ChaChaPoly_SHA256';
    throw noiseError('PROTOCOL', `protocol must be ${expected}; got ${JSON.stringify(name)}`);
  }
  const [, patternName, curveName, cipherName, hashName] = name.split('_');
  choose('curve', curves, curveName);
  const cipher = choose('cipher', ciphers, cipherName);
  const hash = choose('hash', hashes, hashName);
  const initialHash = new Uint8Array(hash.outputLength);
  initialHash.set(name.length <= hash.outputLength ? utf8(name) : hash.text(name));
  return { name, pattern: patternOf(patternName, customPattern), cipher, hash, initialHash };
}

/** A custom pattern takes the place of the one that the name would select. */
export function resolveProtocol(givenName: unknown, customPattern: unknown): Protocol {
  const name = checkString('protocol', givenName);
  if (customPattern !== undefined)
    return parseProtocol(name, checkString('pattern', customPattern));
  let protocol = cache.get(name);
  if (!protocol) {
    protocol = parseProtocol(name, undefined);
    if (cache.size === maxCachedProtocols) cache.clear();
    cache.set(name, protocol);
  }
  return protocol;
}
