import { withCode } from '../errors.js';
import type { Envelope } from '../waku/envelope.js';

/** What may be published before sockets get their turn. */
const bytesPerTurn = 256 * 1024;
const maxWaitingBytes = 256 * 1024 * 1024;
/** What a waiting message costs beyond its bytes, so that tiny ones are limited too. */
const overhead = 256;

interface Waiter {
  envelope: Envelope;
  release: () => void;
}

const costOf = (envelope: Envelope): number => envelope.bytes.length + overhead;

/**
 * Back-pressure for publishers, first come first served. Without it a loop of publishes would
 * never let the event loop turn, and would fill the queue of every peer until it was dropped.
 */
export class Pacer {
  readonly #isCongested: (pubsubTopic: string) => boolean;
  readonly #waiting: Waiter[] = [];
  #waitingBytes = 0;
  #budget = bytesPerTurn;
  #isTurnDue = false;

  constructor(isCongested: (pubsubTopic: string) => boolean) {
    this.#isCongested = isCongested;
  }

  /** Resolves when the message may go. */
  async wait(envelope: Envelope): Promise<void> {
    if (this.#waitingBytes > maxWaitingBytes) {
      const message = `more than ${maxWaitingBytes} bytes are waiting to be published; await each publish`;
      throw withCode('ERR_HAGANE_BUSY', new Error(message));
    }
    if (!this.#isTurnDue) setImmediate(this.#turn);
    this.#isTurnDue = true;
    if (this.#waiting.length === 0 && this.#spend(envelope)) return;
    this.#waitingBytes += costOf(envelope);
    await new Promise<void>((release) => this.#waiting.push({ envelope, release }));
  }

  #spend(envelope: Envelope): boolean {
    if (this.#budget <= 0 || this.#isCongested(envelope.pubsubTopic)) return false;
    this.#budget -= costOf(envelope);
    return true;
  }

  readonly #turn = (): void => {
    this.#budget = bytesPerTurn;
    let count = 0;
    while (count < this.#waiting.length && this.#spend(this.#waiting[count].envelope)) count++;
    for (const { envelope, release } of this.#waiting.splice(0, count)) {
      this.#waitingBytes -= costOf(envelope);
      release();
    }
    this.#isTurnDue = count > 0 || this.#waiting.length > 0;
    if (count > 0) setImmediate(this.#turn);
    else if (this.#isTurnDue) setTimeout(this.#turn, 1);
  };
}
