// Version 1 payloads, encrypted and decrypted for a caller who keeps the keys.
import { asFixedBytes } from '../../bytes/fixed.js';
import { toHex } from '../../bytes/hex.js';
import { sha256 } from '../../digest/algorithms.js';
import { checkRules, type WakuMessage } from '../../waku/message.js';
import { decryptAsymmetric, encryptAsymmetric } from '../../waku/payload/ecies.js';
import { checkSecretKey } from '../../waku/payload/keys.js';
import { decryptSymmetric, encryptSymmetric } from '../../waku/payload/symmetric.js';
import type { Reader } from './poll-cache.js';

const schemes = {
  symmetric: { encrypt: encryptSymmetric, decrypt: decryptSymmetric },
  asymmetric: { encrypt: encryptAsymmetric, decrypt: decryptAsymmetric },
};

/** AES with a shared key, or ECIES. */
export type Scheme = keyof typeof schemes;

/** The message as version 1. */
export function encrypted(scheme: Scheme, message: WakuMessage, key: Uint8Array): WakuMessage {
  checkRules(message);
  return { ...message, version: 1, payload: schemes[scheme].encrypt(message.payload, key) };
}

/** Reads the messages that this key opens, and leaves the others. */
export function decrypting(scheme: Scheme, key: Uint8Array): Reader {
  if (scheme === 'symmetric') asFixedBytes(key, 'symkey');
  else checkSecretKey('privateKey', key);
  return {
    // Not the key itself, which the node must not keep.
    id: scheme + toHex(sha256(key)),
    open(message) {
      if (message.version !== 1) return undefined;
      try {
        return { ...message, payload: schemes[scheme].decrypt(message.payload, key).payload };
      } catch {
        return undefined;
      }
    },
  };
}
