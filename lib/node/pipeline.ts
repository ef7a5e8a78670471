// The one way that a message takes through the node, wherever it came from.
import { withCode } from '../errors.js';
import { Envelope } from '../waku/envelope.js';
import { checkRules, checkSize } from '../waku/message.js';
import type { Counters } from './counters.js';
import { codeOf } from './errors.js';
import type { Logger } from './log.js';
import { keyOf, SeenSet } from './seen.js';

/** Where a message entered the node. */
export type Source = 'relay' | 'lightpush' | 'local';

/** A part of the node that wants its messages. */
export interface Consumer {
  /** Gets each valid message once. A failure is logged and affects nobody else. */
  deliver(envelope: Envelope): unknown;
  /**
   * Follows `deliver` for a message published through this node, and is called for duplicates too.
   * The publisher is answered only when this resolves, and gets the failure if it rejects.
   */
  commit?(envelope: Envelope): Promise<void>;
}

const rejectionReasons: Partial<Record<string, string>> = {
  ERR_HAGANE_MESSAGE_TOO_LARGE: 'too_large',
  ERR_HAGANE_INVALID_PROTOBUF: 'undecodable',
};

/** Decodes, validates and deduplicates messages, and hands each consumer the same envelope. */
export class Pipeline {
  /** Replaced, never changed, so that a consumer may join or leave during a delivery. */
  #consumers: readonly Consumer[] = [];
  readonly #seen = new SeenSet();
  readonly #counters: Counters;
  readonly #log: Logger;
  readonly maxMessageSize: number;

  constructor(maxMessageSize: number, { counters, log }: { counters: Counters; log: Logger }) {
    this.maxMessageSize = maxMessageSize;
    this.#counters = counters;
    this.#log = log;
  }

  /** Adds a consumer, and returns the function that removes it. */
  join(consumer: Consumer): () => void {
    this.#consumers = [...this.#consumers, consumer];
    return () => {
      this.#consumers = this.#consumers.filter((other) => other !== consumer);
    };
  }

  /** Decodes and validates, or counts the reason and throws. The envelope keeps `bytes`. */
  admit(pubsubTopic: string, bytes: Uint8Array): Envelope {
    try {
      checkSize(bytes.length, this.maxMessageSize);
      const envelope = Envelope.around(pubsubTopic, bytes);
      checkRules(envelope.message);
      return envelope;
    } catch (error) {
      this.#counters.add('rejected', rejectionReasons[codeOf(error)] ?? 'invalid');
      throw error;
    }
  }

  hasSeen(envelope: Envelope): boolean {
    this.#seen.prune();
    return this.#seen.has(keyOf(envelope.hash));
  }

  /** Hands an admitted message to every consumer, unless it has been here before. */
  deliver(envelope: Envelope, source: Source): void {
    const key = keyOf(envelope.hash);
    this.#seen.prune();
    if (this.#seen.has(key)) {
      this.#counters.add('dropped', 'duplicate');
      return;
    }
    this.#seen.put(key);
    this.#counters.add('messages', source);
    for (const consumer of this.#consumers) {
      try {
        const outcome = consumer.deliver(envelope);
        if (outcome instanceof Promise) outcome.catch(this.#reportFailure);
      } catch (error) {
        this.#reportFailure(error);
      }
    }
  }

  /** Resolves when every consumer that keeps messages has this one safe. */
  async commit(envelope: Envelope): Promise<void> {
    try {
      for (const consumer of this.#consumers) {
        if (consumer.commit) await consumer.commit(envelope);
      }
    } catch (cause) {
      const message = 'the message was delivered, but the node could not keep it';
      throw withCode('ERR_HAGANE_NOT_KEPT', new Error(message, { cause }));
    }
  }

  readonly #reportFailure = (error: unknown): void => {
    this.#counters.add('dropped', 'listener_failed');
    this.#log.error({ err: error }, 'a message listener failed');
  };
}
