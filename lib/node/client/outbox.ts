// The messages that a client is sending, from the call until they are confirmed.
import type { Digest } from '../../digest/digest.js';
import { withCode } from '../../errors.js';
import { Envelope } from '../../waku/envelope.js';
import {
  checkRules,
  checkSize,
  currentTimestamp,
  encodeMessage,
  viewMessage,
  type WakuMessage,
} from '../../waku/message.js';
import { timedOut, within, type Limits } from '../deadline.js';
import type { Confirmation, Confirmer, Sightings } from './confirm.js';
import { Outgoing } from './outgoing.js';
import type { Pool } from './pool.js';
import { repeatableMs, Stamper } from './time.js';
import { Turnstile } from './turnstile.js';

/** A message that a node has accepted. */
export interface Sent {
  hash: Digest<256>;
  pubsubTopic: string;
  timestamp: bigint;
  /** Resolves when the client has stopped looking for the message. It never rejects. */
  confirmation: Promise<Confirmation>;
}

const maxMessages = 100_000;
const maxBytes = 256 * 1024 * 1024;
/** Messages under way on one pubsub topic. The others wait, and do not age. */
const maxUnanswered = 64;

/** Sends, retries, and hands each accepted message on to be confirmed. */
export class Outbox {
  readonly #pool: Pool;
  readonly #confirmer: Confirmer;
  readonly #maxMessageSize: number;
  readonly #stamper = new Stamper();
  /** By pubsub topic, so that one without a node holds up no other. */
  readonly #turnstiles = new Map<string, Turnstile>();
  #messages = 0;
  #bytes = 0;

  constructor(pool: Pool, confirmer: Confirmer, maxMessageSize: number) {
    this.#pool = pool;
    this.#confirmer = confirmer;
    this.#maxMessageSize = maxMessageSize;
  }

  async send(pubsubTopic: string, given: WakuMessage, limits: Limits): Promise<Sent> {
    checkRules(given);
    // A copy, so the caller may reuse its buffers. The true timestamp will be of the same size.
    const bytes = encodeMessage({ ...given, timestamp: given.timestamp ?? currentTimestamp() });
    checkSize(bytes.length, this.#maxMessageSize);
    const message = viewMessage(bytes);
    const ownTimestamp = given.timestamp;
    this.#reserve(bytes.length);

    const state: { sightings?: Sightings } = {};
    const finish = (): void => {
      if (state.sightings) this.#confirmer.forget(state.sightings);
      this.#messages--;
      this.#bytes -= bytes.length;
    };
    const explain = (): string => {
      const fate = state.sightings ? 'left, but no node acknowledged it' : 'was not sent';
      return `the message ${fate} (${this.#pool.explain('lightpush', pubsubTopic)})`;
    };
    const leave = async (signal: AbortSignal): Promise<Sightings> => {
      const hasNode = (): boolean => this.#pool.ready('lightpush', pubsubTopic).length > 0;
      while (!hasNode()) await this.#pool.until(hasNode, signal);
      message.timestamp = ownTimestamp ?? this.#stamper.next();
      const outgoing = new Outgoing(this.#pool, new Envelope(pubsubTopic, message));
      state.sightings = this.#confirmer.watch(outgoing);
      await this.#pushUntilAccepted(outgoing, signal, explain);
      return state.sightings;
    };

    try {
      const sightings = await within({ ...limits, explain }, (signal) =>
        this.#inTurn(pubsubTopic, signal, leave),
      );
      const { hash } = sightings.outgoing.envelope;
      const confirmation = this.#confirmer.confirm(sightings, limits.timeout).finally(finish);
      return { hash, pubsubTopic, timestamp: message.timestamp ?? 0n, confirmation };
    } catch (error) {
      finish();
      throw error;
    }
  }

  #reserve(length: number): void {
    if (this.#messages >= maxMessages || this.#bytes + length > maxBytes) {
      const message = `at most ${maxMessages} messages or ${maxBytes} bytes may wait to be sent or confirmed`;
      throw withCode('ERR_HAGANE_BUSY', new Error(message));
    }
    this.#messages++;
    this.#bytes += length;
  }

  async #inTurn<Result>(
    pubsubTopic: string,
    signal: AbortSignal,
    task: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    const turnstile = this.#turnstiles.get(pubsubTopic) ?? new Turnstile(maxUnanswered);
    this.#turnstiles.set(pubsubTopic, turnstile);
    try {
      return await turnstile.pass(signal, () => task(signal));
    } finally {
      if (this.#turnstiles.get(pubsubTopic)?.isIdle) this.#turnstiles.delete(pubsubTopic);
    }
  }

  /** The back-off is that of the nodes: one that fails rests, longer each time. */
  async #pushUntilAccepted(
    outgoing: Outgoing,
    signal: AbortSignal,
    explain: () => string,
  ): Promise<void> {
    while (!(await outgoing.push(signal))) {
      await this.#pool.until(() => outgoing.candidates.length > 0 || !!outgoing.refusal, signal);
      const { refusal } = outgoing;
      if (refusal) throw refusal;
      if (!outgoing.isRepeatable) throw timedOut(repeatableMs, explain());
    }
  }
}
