// Checks the keys that a caller brings against what the pattern needs.
import { asFixedBytes } from '../bytes/fixed.js';
import type { BytesLike } from '../bytes/input.js';
import { X25519KeyPair } from '../curve25519/x25519.js';
import { invalidType } from '../errors.js';
import { noiseError } from './errors.js';
import type { KeyToken } from './patterns/notation.js';
import type { Protocol } from './protocol.js';

/** The keys of one party. The pattern says which are needed. */
export interface KeyOptions {
  /** Our long-term pair, from `x25519.keyPair()`. */
  staticKey?: X25519KeyPair;
  /** The other party's public key. Where the handshake transmits it, no other is accepted. */
  remoteStatic?: BytesLike;
  /** 32 bytes for each `psk` token, in order. */
  psks?: readonly BytesLike[];
  /** For pre-messages and tests. It serves one handshake, which clears it at the end. */
  ephemeralKey?: X25519KeyPair;
  /** For pre-messages; otherwise as `remoteStatic`. */
  remoteEphemeral?: BytesLike;
}

/** The specification's `e` and `s`, `re` and `rs`, and the pre-shared keys. */
export interface Keys {
  readonly local: Record<KeyToken, X25519KeyPair | undefined>;
  readonly remote: Record<KeyToken, Uint8Array | undefined>;
  readonly psks: readonly Uint8Array[];
}

/** The options that hold each key. */
export const optionNames = {
  local: { e: 'ephemeralKey', s: 'staticKey' },
  remote: { e: 'remoteEphemeral', s: 'remoteStatic' },
} as const;

const usedEphemerals = new WeakSet<X25519KeyPair>();

/** An optional pair that has not been cleared. */
export function checkKeyPair(name: string, pair: unknown): X25519KeyPair | undefined {
  if (pair === undefined) return undefined;
  if (!(pair instanceof X25519KeyPair)) throw invalidType(name, 'from x25519.keyPair()', pair);
  if (name === optionNames.local.e && usedEphemerals.has(pair)) {
    throw noiseError('REUSED_KEY', `${name} serves one handshake; got a pair that has served one`);
  }
  asFixedBytes(pair.secretKey, name);
  return pair;
}

function copyKey(name: string, key: unknown): Uint8Array | undefined {
  return key === undefined ? undefined : new Uint8Array(asFixedBytes(key, name));
}

function checkPsks({ name, pattern }: Protocol, psks: unknown = []): Uint8Array[] {
  if (!Array.isArray(psks)) throw invalidType('psks', 'an array of 32-byte keys', psks);
  if (psks.length !== pattern.pskCount) {
    const fault = psks.length < pattern.pskCount ? 'MISSING_KEY' : 'UNUSED_KEY';
    throw noiseError(fault, `${name} takes ${pattern.pskCount} psks; got ${psks.length}`);
  }
  return Array.from(psks, (psk, i) => asFixedBytes(psk, `psks[${i}]`));
}

/** A remote key that nothing would check is refused: its owner expects authentication. */
function checkAgainstPattern(
  { name, pattern }: Protocol,
  initiator: boolean,
  { local, remote }: Omit<Keys, 'psks'>,
): void {
  const ours = initiator ? pattern.initiator : pattern.responder;
  const theirs = initiator ? pattern.responder : pattern.initiator;
  const party = `the ${initiator ? 'initiator' : 'responder'} of ${name}`;
  const missing = (option: string): Error =>
    noiseError('MISSING_KEY', `${party} needs ${option}; got none`);

  for (const token of ['s', 'e'] as const) {
    const needed = token === 's' ? ours.keys : ours.preMessage;
    if (!local[token] && needed.includes(token)) throw missing(optionNames.local[token]);
    const option = optionNames.remote[token];
    if (!remote[token] && theirs.preMessage.includes(token)) throw missing(option);
    if (remote[token] && !theirs.keys.includes(token)) {
      throw noiseError('UNUSED_KEY', `${party} has no ${option} to check; got one`);
    }
  }
}

/** Copies the bytes, and takes the ephemeral pair for good once everything has passed. */
export function takeKeys(protocol: Protocol, initiator: boolean, options: KeyOptions): Keys {
  const local = {
    s: checkKeyPair('staticKey', options.staticKey),
    e: checkKeyPair('ephemeralKey', options.ephemeralKey),
  };
  const remote = {
    s: copyKey('remoteStatic', options.remoteStatic),
    e: copyKey('remoteEphemeral', options.remoteEphemeral),
  };
  if (local.e && local.e === local.s) {
    throw noiseError('REUSED_KEY', 'ephemeralKey must be a pair of its own; got the staticKey');
  }
  checkAgainstPattern(protocol, initiator, { local, remote });
  const psks = checkPsks(protocol, options.psks).map((psk) => new Uint8Array(psk));
  if (local.e) usedEphemerals.add(local.e);
  return { local, remote, psks };
}
