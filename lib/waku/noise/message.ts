// A PayloadV2 travels as the payload of a version 2 WakuMessage.
import type { BytesLike } from '../../bytes/input.js';
import { checkMessage, type WakuMessage } from '../message.js';
import { wakuNoiseError } from './errors.js';
import { decodePayloadV2, encodePayloadV2, type FormatOptions, type PayloadV2 } from './payload.js';

const version = 2;

/** A version 2 WakuMessage. Spread it to add a timestamp or other fields. */
export function toWakuMessage(message: PayloadV2<BytesLike>, contentTopic: string): WakuMessage {
  return checkMessage({ payload: encodePayloadV2(message), contentTopic, version });
}

/** Throws `ERR_HAGANE_NOISE_PAYLOAD` for another version or a malformed payload. */
export function fromWakuMessage(
  message: WakuMessage<BytesLike>,
  options?: FormatOptions,
): PayloadV2 {
  const { payload, version: found = 0 } = checkMessage(message);
  if (found === version) return decodePayloadV2(payload, options);
  throw wakuNoiseError('PAYLOAD', `a Noise message must have version ${version}; got ${found}`);
}
