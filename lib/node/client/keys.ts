// Payload encryption as one argument of a call.
import type { Digest } from '../../digest/digest.js';
import { invalidOption } from '../../errors.js';
import type { Envelope } from '../../waku/envelope.js';
import type { WakuMessage } from '../../waku/message.js';
import { decryptAsymmetric, encryptAsymmetric } from '../../waku/payload/ecies.js';
import type { DecryptedPayload } from '../../waku/payload/plaintext.js';
import { decryptSymmetric, encryptSymmetric } from '../../waku/payload/symmetric.js';

const encryptedVersion = 1;

/** A message from a subscription or from history. With a key, its payload is the decrypted one. */
export interface ReceivedMessage extends WakuMessage, DecryptedPayload {
  hash: Digest<256>;
  pubsubTopic: string;
}

/** The client's own copies of a call's keys. */
export interface Keys {
  symmetricKey?: Uint8Array;
  publicKey?: Uint8Array;
  secretKey?: Uint8Array;
  signWith?: Uint8Array;
}

/** Throws unless the keys name at most one way to encrypt. */
export function checkKeys({ symmetricKey, publicKey, secretKey, signWith }: Keys): void {
  if (symmetricKey && (publicKey ?? secretKey)) {
    throw invalidOption(`give symmetricKey or ${publicKey ? 'publicKey' : 'secretKey'}, not both`);
  }
  if (signWith && !symmetricKey && !publicKey) {
    throw invalidOption('signWith needs symmetricKey or publicKey as well');
  }
}

/** For when the call that owns them is over. */
export function wipeKeys({ symmetricKey, secretKey, signWith }: Keys): void {
  for (const key of [symmetricKey, secretKey, signWith]) key?.fill(0);
}

/** The message as it is sent: encrypted if there is a key. */
export function seal(message: WakuMessage, keys: Keys): WakuMessage {
  const { symmetricKey, publicKey, signWith } = keys;
  const key = symmetricKey ?? publicKey;
  if (!key) return message;
  const { version = encryptedVersion } = message;
  if (version !== encryptedVersion) {
    throw invalidOption(`the version of a message to encrypt must be 1 or absent; got ${version}`);
  }
  const encrypt = symmetricKey ? encryptSymmetric : encryptAsymmetric;
  return { ...message, version, payload: encrypt(message.payload, key, { signWith }) };
}

/** The message as a reader with these keys gets it, or nothing if it is not for them. */
export function open(envelope: Envelope, keys: Keys): ReceivedMessage | undefined {
  const { message, hash, pubsubTopic } = envelope;
  const key = keys.symmetricKey ?? keys.secretKey;
  if (!key) return { ...message, hash, pubsubTopic };
  if (message.version !== encryptedVersion) return undefined;
  const decrypt = keys.symmetricKey ? decryptSymmetric : decryptAsymmetric;
  try {
    return { ...message, ...decrypt(message.payload, key), hash, pubsubTopic };
  } catch {
    // Anyone can write to a content topic, and several keys may share one.
    return undefined;
  }
}
