import type { BytesLike } from '../bytes/input.js';
import { sha256 } from '../digest/algorithms.js';
import type { Digest } from '../digest/digest.js';
import {
  checkMessage,
  checkTimestamp,
  currentTimestamp,
  encodeMessage,
  messageHash,
  viewMessage,
  type WakuMessage,
} from './message.js';
import { checkTopicText } from './topic-text.js';

/** Where a message stands in the legacy store's order. */
export interface LegacyIndex {
  digest: Digest<256>;
  receiverTime: bigint;
  senderTime: bigint;
  pubsubTopic: string;
}

/** A message with where and when it came. Its readers share it, so change nothing in it. */
export class Envelope {
  readonly pubsubTopic: string;
  readonly message: Readonly<WakuMessage>;
  /** Unix time in nanoseconds. */
  readonly receivedAt: bigint;
  #bytes?: Uint8Array;
  #hash?: Digest<256>;

  constructor(
    pubsubTopic: string,
    message: WakuMessage<BytesLike>,
    receivedAt: bigint = currentTimestamp(),
  ) {
    this.pubsubTopic = checkTopicText('pubsubTopic', pubsubTopic);
    this.message = checkMessage(message);
    this.receivedAt = checkTimestamp('receivedAt', receivedAt);
  }

  /** @internal Keeps `bytes`, of which the message's fields are views. */
  static around(pubsubTopic: string, bytes: Uint8Array): Envelope {
    const envelope = new Envelope(pubsubTopic, viewMessage(bytes));
    envelope.#bytes = bytes;
    return envelope;
  }

  /** The encoded message: for one from the network, the very bytes that came. */
  get bytes(): Uint8Array {
    return (this.#bytes ??= encodeMessage(this.message));
  }

  /** The message hash, worked out once. */
  get hash(): Digest<256> {
    return (this.#hash ??= messageHash(this.pubsubTopic, this.message));
  }

  /** Its key in the legacy store. */
  get index(): LegacyIndex {
    const { contentTopic, payload, timestamp = 0n } = this.message;
    return {
      digest: sha256.create().updateText(contentTopic).update(payload).finish(),
      receiverTime: this.receivedAt,
      senderTime: timestamp,
      pubsubTopic: this.pubsubTopic,
    };
  }
}
