// PayloadV2 (35/WAKU2-NOISE): its type and its two wire formats.
import { joinBytes } from '../../bytes/concat.js';
import { asBytes, type BytesLike } from '../../bytes/input.js';
import { asDataView, copyOf } from '../../bytes/memory.js';
import {
  checkInteger,
  checkString,
  invalidLength,
  invalidType,
  outOfRange,
  readOptions,
} from '../../errors.js';
import { keyLength, tagLength } from '../../noise/constants.js';
import { wakuNoiseError } from './errors.js';

/** `tagged` begins with a nametag; `plain`, as in nwaku 0.11, has none. The wire does not say. */
export type PayloadFormat = 'tagged' | 'plain';

/** Which wire format to use. */
export interface FormatOptions {
  /** `tagged` by default. */
  format?: PayloadFormat;
}

/** One Waku Noise message. Those that you pass in may hold any kind of bytes. */
export interface PayloadV2<Bytes extends BytesLike = Uint8Array> {
  /** 16 bytes in the tagged format, and empty in the plain one. */
  nametag: Bytes;
  /** 0 for transport, 10 to 14 for the handshakes, 30 for stand-alone ChaChaPoly. */
  protocolId: number;
  /** Public keys: 32 bytes in the clear (flag 0 on the wire), or 48 encrypted (flag 1). */
  keys: readonly Bytes[];
  body: Bytes;
}

/** Of a nametag in the tagged format. */
export const nametagLength = 16;
/** Waku lifts Noise's limit of 65,535 bytes. This is far above what any relay carries. */
export const maxBodyLength = 64 * 2 ** 20;

/** Indexed by the flag. */
const keyLengths = [keyLength, keyLength + tagLength];
const maxKeysLength = 255;
const bodyLengthSize = 8;

/** The length of a nametag in this format. */
export function nametagLengthIn(format: unknown = 'tagged'): number {
  if (checkString('format', format) === 'tagged') return nametagLength;
  if (format === 'plain') return 0;
  throw outOfRange('format', "'tagged' or 'plain'", format);
}

/** A copy of a caller's nametag, which must suit the format. */
export function checkNametag(value: unknown, length: number): Uint8Array {
  const nametag = asBytes(value, 'nametag');
  if (nametag.length === length) return new Uint8Array(nametag);
  throw invalidLength(
    `a ${length ? 'tagged' : 'plain'} nametag`,
    `${length} bytes`,
    nametag.length,
  );
}

function checkKeys(value: unknown): Uint8Array[] {
  if (!Array.isArray(value)) throw invalidType('keys', 'an array', value);
  const keys: Uint8Array[] = [];
  let total = 0;
  for (const item of value) {
    const key = asBytes(item, 'each key');
    if (!keyLengths.includes(key.length)) {
      const message = `each key must be 32 bytes long, or 48 if encrypted; got ${key.length}`;
      throw wakuNoiseError('PUBLIC_KEY', message);
    }
    total += 1 + key.length;
    if (total > maxKeysLength) {
      throw malformed(`at most ${maxKeysLength} bytes of keys`, `${value.length} keys`);
    }
    keys.push(key);
  }
  return keys;
}

/** A caller's message with every field checked. The bytes are not copied. */
export function checkPayload(value: PayloadV2<BytesLike>): PayloadV2 {
  const given: unknown = value;
  if (typeof given !== 'object' || given === null || !('protocolId' in given)) {
    throw invalidType(
      'message',
      'a PayloadV2',
      given,
      'Use decodePayloadV2() or fromWakuMessage()',
    );
  }
  const nametag = asBytes(value.nametag, 'nametag');
  if (nametag.length !== 0 && nametag.length !== nametagLength) {
    throw invalidLength('nametag', `${nametagLength} or 0 bytes`, nametag.length);
  }
  const body = asBytes(value.body, 'body');
  if (body.length > maxBodyLength) {
    throw invalidLength('body', `at most ${maxBodyLength} bytes`, body.length);
  }
  const protocolId = checkInteger('protocolId', value.protocolId, 0, 255);
  return { nametag, protocolId, keys: checkKeys(value.keys), body };
}

/** The wire form: tagged if the message has a nametag, and plain if that is empty. */
export function encodePayloadV2(message: PayloadV2<BytesLike>): Uint8Array {
  const { nametag, protocolId, keys, body } = checkPayload(message);
  const flagged = keys.flatMap((key) => [Uint8Array.of(keyLengths.indexOf(key.length)), key]);
  const keysLength = flagged.reduce((sum, part) => sum + part.length, 0);
  const bodyLength = new Uint8Array(bodyLengthSize);
  for (let i = 0; i < 4; i++) bodyLength[i] = body.length >>> (8 * i);
  return joinBytes([nametag, Uint8Array.of(protocolId, keysLength), ...flagged, bodyLength, body]);
}

function malformed(expected: string, got: string): Error {
  return wakuNoiseError('PAYLOAD', `a PayloadV2 must have ${expected}; got ${got}`);
}

function decodeKeys(bytes: Uint8Array, start: number, end: number): Uint8Array[] {
  const keys: Uint8Array[] = [];
  for (let at = start; at < end;) {
    const flag = bytes[at++];
    if (flag > 1) throw wakuNoiseError('PUBLIC_KEY', `a key's flag must be 0 or 1; got ${flag}`);
    const length = keyLengths[flag];
    if (at + length > end) throw malformed(`a key of ${length} bytes`, String(end - at));
    keys.push(copyOf(bytes, at, (at += length)));
  }
  return keys;
}

/** Reads exactly one message, into memory of its own. */
export function decodePayloadV2(wire: BytesLike, options?: FormatOptions): PayloadV2 {
  const idAt = nametagLengthIn(readOptions('decodePayloadV2', options, ['format']).format);
  const bytes = asBytes(wire, 'bytes');
  const keysAt = idAt + 2;
  const keysEnd = keysAt + (bytes.at(keysAt - 1) ?? 0);
  const bodyAt = keysEnd + bodyLengthSize;
  if (bytes.length < bodyAt) throw malformed(`at least ${bodyAt} bytes`, String(bytes.length));

  const stated = asDataView(bytes).getBigUint64(keysEnd, true);
  const actual = bytes.length - bodyAt;
  if (stated !== BigInt(actual)) {
    throw malformed(`the body of ${stated} bytes that it states`, `${actual}. Check the format`);
  }
  if (actual > maxBodyLength)
    throw malformed(`a body of at most ${maxBodyLength} bytes`, `${actual}`);
  return {
    nametag: copyOf(bytes, 0, idAt),
    protocolId: bytes[idAt],
    keys: decodeKeys(bytes, keysAt, keysEnd),
    body: copyOf(bytes, bodyAt, bytes.length),
  };
}
