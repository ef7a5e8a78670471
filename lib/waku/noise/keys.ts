// Turns Waku's way of giving keys into the engine's.
import { equalBytes } from '../../bytes/equal.js';
import { asFixedBytes } from '../../bytes/fixed.js';
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { x25519, type X25519KeyPair } from '../../curve25519/index.js';
import { invalidType } from '../../errors.js';
import { keyLength } from '../../noise/constants.js';
import {
  checkKeyPair,
  optionNames,
  takeKeys,
  type KeyOptions,
  type Keys,
} from '../../noise/keys.js';
import type { Protocol } from '../../noise/protocol.js';
import { wakuNoiseError } from './errors.js';

/** The keys of one party. The pattern says which are needed. */
export interface WakuKeyOptions {
  /** Our long-term pair, from `x25519.keyPair()`. */
  staticKey?: X25519KeyPair;
  /** For a pre-message. It serves one handshake, which clears it. Writing `e` makes a new pair. */
  ephemeralKey?: X25519KeyPair;
  /** 32 bytes, for XXpsk0. */
  psk?: BytesLike;
  /** The pre-messages' public keys in the pattern's order, ours too. Both sides give the same. */
  preMessageKeys?: readonly BytesLike[];
}

/** Gives this many random bytes. Only tests need another than the default. */
export type RandomSource = (length: number) => BytesLike;

/** A copy of bytes from a random source. */
export function draw(random: RandomSource, length: number): Uint8Array {
  if (typeof random !== 'function') throw invalidType('random', 'a function', random);
  return new Uint8Array(asFixedBytes(random(length), "the random source's result", length));
}

/** A fresh pair. */
export function drawKeyPair(random: RandomSource): X25519KeyPair {
  const secretKey = draw(random, keyLength);
  const pair = x25519.keyPair(secretKey);
  secretKey.fill(0);
  return pair;
}

function readPreMessageKeys(
  { name, pattern }: Protocol,
  initiator: boolean,
  keys: KeyOptions,
  list: unknown = [],
): void {
  if (!Array.isArray(list)) throw invalidType('preMessageKeys', 'an array', list);
  const slots = [
    ...pattern.initiator.preMessage.map((token) => ({ token, ours: initiator })),
    ...pattern.responder.preMessage.map((token) => ({ token, ours: !initiator })),
  ];
  if (list.length !== slots.length) {
    const message = `${name} takes ${slots.length} preMessageKeys; got ${list.length}`;
    throw wakuNoiseError('HANDSHAKE', message);
  }
  slots.forEach(({ token, ours }, i) => {
    const label = `preMessageKeys[${i}]`;
    const key = asBytes(list[i], label);
    if (key.length !== keyLength) {
      const message = `${label} must be an unencrypted key of 32 bytes; got ${key.length}`;
      throw wakuNoiseError('PUBLIC_KEY', message);
    }
    if (!ours) {
      keys[optionNames.remote[token]] = key;
      return;
    }
    const option = optionNames.local[token];
    const pair = keys[option];
    if (pair && equalBytes(pair.publicKey, key)) return;
    const got = pair ? 'another key' : `no ${option}`;
    throw wakuNoiseError('PUBLIC_KEY', `${label} must be the public key of ${option}; got ${got}`);
  });
}

/** Throws Waku's kind of error for whatever the pattern lacks. */
export function takeWakuKeys(
  protocol: Protocol,
  initiator: boolean,
  options: WakuKeyOptions,
): Keys {
  const keys: KeyOptions = {
    staticKey: checkKeyPair('staticKey', options.staticKey),
    ephemeralKey: checkKeyPair('ephemeralKey', options.ephemeralKey),
    psks: options.psk === undefined ? [] : [asFixedBytes(options.psk, 'psk')],
  };
  readPreMessageKeys(protocol, initiator, keys, options.preMessageKeys);
  const { name, pattern } = protocol;
  if (!keys.staticKey && pattern[initiator ? 'initiator' : 'responder'].keys.includes('s')) {
    throw wakuNoiseError('PUBLIC_KEY', `${name} sends our staticKey; got none`);
  }
  return takeKeys(protocol, initiator, keys);
}
