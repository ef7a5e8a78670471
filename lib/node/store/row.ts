// From a message to its row. This is part of the stored format.
import { copyOf } from '../../bytes/memory.js';
import { sha256 } from '../../digest/algorithms.js';
import type { Envelope } from '../../waku/envelope.js';
import type { Row } from './archive.js';

const contentKeyLength = 16;

/** Stands for a content topic in the index: a topic may be as long as a message. */
export function contentKeyOf(contentTopic: string): Uint8Array {
  return copyOf(sha256.text(contentTopic), 0, contentKeyLength);
}

/** The row of a message. */
export function rowOf({ hash, pubsubTopic, message, bytes }: Envelope): Row {
  return {
    hash,
    timestamp: message.timestamp ?? 0n,
    pubsubTopic: Buffer.from(pubsubTopic),
    contentKey: contentKeyOf(message.contentTopic),
    message: bytes,
  };
}
