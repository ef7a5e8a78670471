// A Waku message in JSON, the same in both APIs.
import { checkFlag, checkInteger, checkString, invalidType } from '../../errors.js';
import type { WakuMessage } from '../../waku/message.js';
import type { BytesCodec } from './bytes.js';
import { isJsonNumber, isJsonObject } from './json.js';
import { readTime, uniqueTimestamp } from './time.js';

const defaultContentTopic = '/waku/2/default-content/proto';

/** A count or a version. Null is the same as none, here as in every optional field. */
export function readCount(name: string, value: unknown, max: number): number {
  const given = value ?? 0;
  return checkInteger(name, isJsonNumber(given) ? Number(String(given)) : given, 0, max);
}

/** A message to publish, with what the caller left out filled in. */
export function readMessage(value: unknown, bytes: BytesCodec): WakuMessage {
  if (!isJsonObject(value)) throw invalidType('message', 'an object with a payload', value);
  const { contentTopic, meta, proof } = value;
  // Scripts from before content topics were text send the number 0.
  const hasTopic = (contentTopic ?? 0) !== 0;
  const message: WakuMessage = {
    payload: bytes.read('payload', value.payload),
    contentTopic: hasTopic ? checkString('contentTopic', contentTopic) : defaultContentTopic,
    version: readCount('version', value.version, 2 ** 32 - 1) || undefined,
    timestamp: readTime('timestamp', value.timestamp) ?? uniqueTimestamp(),
  };
  if (checkFlag('ephemeral', value.ephemeral ?? undefined)) message.ephemeral = true;
  if ((meta ?? '') !== '') message.meta = bytes.read('meta', meta);
  if ((proof ?? '') !== '') message.rateLimitProof = bytes.read('proof', proof);
  return message;
}

/** A message for `writeJson`. */
export function writeMessage(message: WakuMessage, bytes: BytesCodec): object {
  const { payload, contentTopic, version = 0, timestamp = 0n, ephemeral = false } = message;
  return {
    payload: bytes.write(payload),
    contentTopic,
    version,
    timestamp,
    ephemeral,
    meta: message.meta && bytes.write(message.meta),
    proof: message.rateLimitProof && bytes.write(message.rateLimitProof),
  };
}

/** A poll's result. */
export function writeMessages(messages: WakuMessage[], bytes: BytesCodec): object[] {
  return messages.map((message) => writeMessage(message, bytes));
}
