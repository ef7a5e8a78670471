// The Waku message (14/WAKU2-MESSAGE): its type, wire form, validity and hash.
import { asBytes, type BytesLike } from '../bytes/input.js';
import { copyOf } from '../bytes/memory.js';
import { sha256 } from '../digest/algorithms.js';
import type { Digest } from '../digest/digest.js';
import {
  checkFlag,
  checkInteger,
  invalidType,
  outOfRange,
  readOptions,
  withCode,
} from '../errors.js';
import { protobuf } from './protobuf.js';
import { checkTopicText } from './topic-text.js';

/** A Waku message. Those that you pass in may hold any kind of bytes. */
export interface WakuMessage<Bytes extends BytesLike = Uint8Array> {
  payload: Bytes;
  contentTopic: string;
  /** 0 or absent: plain. 1: symmetric or ECIES encryption. 2: Noise. */
  version?: number;
  /** Unix time in nanoseconds. */
  timestamp?: bigint;
  /** At most 64 bytes. */
  meta?: Bytes;
  /** Asks stores not to keep the message. */
  ephemeral?: boolean;
  rateLimitProof?: Bytes;
}

/** The longest encoded message that every implementation accepts: 150 KiB. */
export const maxMessageSize = 153_600;
const maxMetaLength = 64;

const codec = protobuf('WakuMessage', {
  payload: [1, 'bytes'],
  contentTopic: [2, 'string'],
  version: [3, 'uint32'],
  timestamp: [10, 'sint64'],
  meta: [11, 'bytes'],
  rateLimitProof: [21, 'bytes'],
  ephemeral: [31, 'bool'],
});

/** The present moment as a message's timestamp. */
export function currentTimestamp(): bigint {
  return BigInt(Date.now()) * 1_000_000n;
}

/** A time in nanoseconds that fits the wire's 64 bits. */
export function checkTimestamp(name: string, value: unknown): bigint {
  if (typeof value !== 'bigint') {
    throw invalidType(name, 'a bigint of nanoseconds', value, 'For now, use currentTimestamp()');
  }
  if (BigInt.asIntN(64, value) !== value) throw outOfRange(name, 'a signed 64-bit integer', value);
  return value;
}

/** A caller's message with every field's type checked. The bytes are not copied. */
export function checkMessage(value: WakuMessage<BytesLike>): WakuMessage {
  const given: unknown = value;
  if (typeof given !== 'object' || given === null || ArrayBuffer.isView(given)) {
    throw invalidType('message', 'an object with a payload and a contentTopic', given);
  }
  const { payload, contentTopic, version, timestamp, meta, rateLimitProof, ephemeral } = value;
  const message: WakuMessage = {
    payload: asBytes(payload, 'payload'),
    contentTopic: checkTopicText('contentTopic', contentTopic),
  };
  if (version !== undefined) message.version = checkInteger('version', version, 0, 2 ** 32 - 1);
  if (timestamp !== undefined) message.timestamp = checkTimestamp('timestamp', timestamp);
  if (meta !== undefined) message.meta = asBytes(meta, 'meta');
  if (rateLimitProof !== undefined) {
    message.rateLimitProof = asBytes(rateLimitProof, 'rateLimitProof');
  }
  if (ephemeral !== undefined) message.ephemeral = checkFlag('ephemeral', ephemeral);
  return message;
}

/** The message as protobuf. It need not be valid: see `validateMessage`. */
export function encodeMessage(message: WakuMessage<BytesLike>): Uint8Array {
  return codec.encode(checkMessage(message));
}

/** `decodeMessage` without the copy: the message's bytes are views of the input. */
export function viewMessage(bytes: Uint8Array): WakuMessage {
  const message = codec.decode(bytes);
  message.payload ??= new Uint8Array(0);
  message.contentTopic ??= '';
  // nwaku writes these even when it has none.
  if (message.meta?.length === 0) delete message.meta;
  if (message.rateLimitProof?.length === 0) delete message.rateLimitProof;
  return message as WakuMessage;
}

/** Reads a message from protobuf, into memory of its own. It need not be valid. */
export function decodeMessage(bytes: BytesLike): WakuMessage {
  const message = viewMessage(asBytes(bytes, 'bytes'));
  for (const key of ['payload', 'meta', 'rateLimitProof'] as const) {
    const view = message[key];
    if (view) message[key] = copyOf(view, 0, view.length);
  }
  return message;
}

/** Throws unless an encoded message of this size is allowed. */
export function checkSize(size: number, maxSize: number): void {
  if (size <= maxSize) return;
  const text = `an encoded message must be at most ${maxSize} bytes long; got ${size}`;
  throw withCode('ERR_HAGANE_MESSAGE_TOO_LARGE', new RangeError(text));
}

function faultOf({ payload, contentTopic, meta }: WakuMessage): string | undefined {
  if (payload.length === 0) return 'payload must not be empty';
  if (contentTopic === '') return 'contentTopic must not be empty';
  if (meta && meta.length > maxMetaLength) {
    return `meta must be at most ${maxMetaLength} bytes long; got ${meta.length}`;
  }
  return undefined;
}

/** The rules of `validateMessage` other than the size. */
export function checkRules(message: WakuMessage): void {
  const fault = faultOf(message);
  if (fault) throw withCode('ERR_HAGANE_INVALID_MESSAGE', new RangeError(fault));
}

/** Throws if a relay would reject the message: empty payload or topic, long `meta`, or too large. */
export function validateMessage(
  message: WakuMessage<BytesLike>,
  options?: { maxSize?: number },
): void {
  const { maxSize = maxMessageSize } = readOptions('validateMessage', options, ['maxSize']);
  const checked = checkMessage(message);
  checkRules(checked);
  checkSize(codec.encode(checked).length, checkInteger('maxSize', maxSize, 1, 2 ** 31));
}

const hasher = sha256.create();
const timeField = new DataView(new ArrayBuffer(8));
const timeBytes = new Uint8Array(timeField.buffer);

/** The hash that names a message in stores. No timestamp counts as 0, as in nwaku. */
export function messageHash(pubsubTopic: string, message: WakuMessage<BytesLike>): Digest<256> {
  const { payload, contentTopic, meta, timestamp = 0n } = checkMessage(message);
  hasher.reset().updateText(checkTopicText('pubsubTopic', pubsubTopic));
  hasher.update(payload).updateText(contentTopic);
  if (meta) hasher.update(meta);
  timeField.setBigInt64(0, timestamp);
  return hasher.update(timeBytes).finish();
}
