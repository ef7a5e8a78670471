// What version 1 encrypts (26/WAKU2-PAYLOAD): flags, length, payload, padding, maybe a signature.
import { randomFillSync } from 'node:crypto';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { copyOf } from '../../bytes/memory.js';
import { keccak256 } from '../../digest/algorithms.js';
import { invalidLength, readOptions, withCode } from '../../errors.js';
import { checkSecretKey } from './keys.js';

/** Options of both kinds of encryption. */
export interface EncryptOptions {
  /** A secp256k1 secret key to sign with. */
  signWith?: BytesLike;
}

/** A decrypted payload. Anyone can sign, so compare `signerPublicKey` with the key that you expect. */
export interface DecryptedPayload {
  payload: Uint8Array;
  /** 65 bytes: r, s and v. */
  signature?: Uint8Array;
  /** 65 bytes, recovered from the signature. */
  signerPublicKey?: Uint8Array;
}

const lengthSizeMask = 0x03;
const signedFlag = 0x04;
const signatureLength = 65;
const paddingBlock = 256;
const maxPayloadLength = 2 ** 24 - 1;

function malformed(fault: string, cause?: unknown): Error {
  const message = `expected a version 1 payload; got one ${fault}`;
  return withCode('ERR_HAGANE_INVALID_PAYLOAD', new RangeError(message, { cause }));
}

/** r, s and v, with a low s and a v of 0 or 1. */
export function signPlaintext(signed: Uint8Array, secretKey: Uint8Array): Uint8Array {
  const vrs = secp256k1.sign(keccak256(signed), secretKey, { prehash: false, format: 'recovered' });
  return Uint8Array.of(...vrs.subarray(1), vrs[0]);
}

function recoverSigner(signed: Uint8Array, signature: Uint8Array): Uint8Array {
  const v = signature[signatureLength - 1];
  try {
    // The specification has v start at 27, and every implementation at 0.
    return secp256k1.Signature.fromBytes(signature.subarray(0, -1))
      .addRecoveryBit(v >= 27 ? v - 27 : v)
      .recoverPublicKey(keccak256(signed))
      .toBytes(false);
  } catch (cause) {
    throw malformed('whose signature belongs to no key', cause);
  }
}

/** Frames, pads and perhaps signs a payload. */
export function buildPlaintext(bytes: BytesLike, options?: EncryptOptions): Uint8Array {
  const { signWith } = readOptions('payload encryption', options, ['signWith']);
  const signer = signWith === undefined ? undefined : checkSecretKey('signWith', signWith);
  const payload = asBytes(bytes, 'payload');
  const { length } = payload;
  if (length > maxPayloadLength) {
    throw invalidLength('payload', `at most ${maxPayloadLength} bytes`, length);
  }
  const lengthSize = length < 2 ** 8 ? 1 : length < 2 ** 16 ? 2 : 3;
  const payloadEnd = 1 + lengthSize + length;
  const used = payloadEnd + (signer ? signatureLength : 0);
  const padding = paddingBlock - (used % paddingBlock);

  const plaintext = new Uint8Array(used + padding);
  plaintext[0] = lengthSize | (signer ? signedFlag : 0);
  for (let i = 0; i < lengthSize; i++) plaintext[1 + i] = length >> (8 * i);
  plaintext.set(payload, 1 + lengthSize);
  randomFillSync(plaintext, payloadEnd, padding);
  const signed = plaintext.subarray(0, payloadEnd + padding);
  if (signer) plaintext.set(signPlaintext(signed, signer), signed.length);
  return plaintext;
}

/** Undoes `buildPlaintext`, whatever the padding, and wipes the plaintext. */
export function takePayload(plaintext: Uint8Array): DecryptedPayload {
  try {
    return parsePlaintext(plaintext);
  } finally {
    plaintext.fill(0);
  }
}

function parsePlaintext(plaintext: Uint8Array): DecryptedPayload {
  const flags = plaintext.at(0) ?? 0;
  const start = 1 + (flags & lengthSizeMask);
  const end = plaintext.length - (flags & signedFlag ? signatureLength : 0);
  if (start === 1 || start > end) throw malformed('without a length');
  let length = 0;
  for (let i = start - 1; i > 0; i--) length = (length << 8) | plaintext[i];
  if (start + length > end) throw malformed(`that claims ${length} bytes but has ${end - start}`);

  const payload = copyOf(plaintext, start, start + length);
  if (end === plaintext.length) return { payload };
  const signature = copyOf(plaintext, end, plaintext.length);
  const signerPublicKey = recoverSigner(plaintext.subarray(0, end), signature);
  return { payload, signature, signerPublicKey };
}

/** The one error for whatever does not decrypt, so that callers can try key after key. */
export function notForThisKey(): Error {
  const message = 'the payload was not encrypted for this key, or has been changed';
  return withCode('ERR_HAGANE_AUTH', new Error(message));
}
