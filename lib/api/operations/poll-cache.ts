// Messages that wait for a poll: a mailbox for each topic, all within one budget of memory.
import type { Counters } from '../../node/counters.js';
import { viewMessage, type WakuMessage } from '../../waku/message.js';
import { breather } from '../breather.js';

/** What a kept message costs beyond its bytes, so that tiny ones are limited too. */
const overhead = 256;
/** A poll stops after this much, or this long, and leaves the rest for the next. */
const maxPollBytes = 64 * 1024 * 1024;
const maxPollMs = 4000;
/** The readers of a mailbox whose place is remembered. */
const maxReaders = 256;

/** One topic's messages, encoded, by the order of their coming. Only `PollCache` looks inside. */
export class Mailbox {
  readonly messages = new Map<number, Uint8Array>();
  /** No message has a lower number. */
  first = 0;
  next = 0;
  cost = 0;
  /** The number of the first message that each reader has not tried. */
  readonly places = new Map<string, number>();
}

/** Takes only some messages, such as those that a key opens. */
export interface Reader {
  /** The same for readers that accept the same messages. */
  id: string;
  /** The message as it is to be returned, or nothing to leave it for another. */
  open(message: WakuMessage): WakuMessage | undefined;
}

/** Fills and empties mailboxes. Whatever has to go for lack of room is counted. */
export class PollCache {
  readonly #maxMessages: number;
  readonly #maxCost: number;
  readonly #counters: Counters;
  readonly #occupied = new Set<Mailbox>();
  #fullest = new Mailbox();
  #cost = 0;

  constructor(limits: { messages: number; bytes: number }, counters: Counters) {
    this.#maxMessages = limits.messages;
    this.#maxCost = limits.bytes;
    this.#counters = counters;
  }

  /** The bytes in use. */
  get size(): number {
    return this.#cost;
  }

  put(box: Mailbox, bytes: Uint8Array): void {
    if (box.messages.size === 0) this.#occupied.add(box);
    box.messages.set(box.next++, bytes);
    this.#charge(box, bytes.length + overhead);
    if (box.messages.size > this.#maxMessages) this.#dropOldest(box, 'poll_cache_count');
    if (box.cost > this.#fullest.cost) this.#fullest = box;
    while (this.#cost > this.#maxCost) this.#dropOldest(this.#overItsShare(), 'poll_cache_bytes');
  }

  /** Removes and returns the messages, oldest first. */
  take(box: Mailbox): WakuMessage[] {
    const taken: WakuMessage[] = [];
    const floor = box.cost - maxPollBytes;
    for (const [number, bytes] of box.messages) {
      if (box.cost <= floor) break;
      taken.push(viewMessage(bytes));
      this.#remove(box, number);
    }
    return taken;
  }

  /** Removes and returns what the reader opens. It never tries a message twice. */
  async takeFor(box: Mailbox, reader: Reader): Promise<WakuMessage[]> {
    const taken: WakuMessage[] = [];
    const breathe = breather();
    const [end, deadline] = [box.next, performance.now() + maxPollMs];
    let number = Math.max(box.first, box.places.get(reader.id) ?? 0);
    for (let size = 0; number < end && size < maxPollBytes; number++) {
      const bytes = box.messages.get(number);
      if (!bytes) continue;
      if (performance.now() > deadline) break;
      const opened = reader.open(viewMessage(bytes));
      if (opened) {
        taken.push(opened);
        size += bytes.length;
        this.#remove(box, number);
      }
      await breathe();
    }
    if (!box.places.has(reader.id) && box.places.size >= maxReaders) box.places.clear();
    box.places.set(reader.id, number);
    return taken;
  }

  /** Gives back the room of a mailbox that is no longer wanted. */
  release(box: Mailbox | undefined): void {
    if (!box) return;
    this.#charge(box, -box.cost);
    box.messages.clear();
    this.#occupied.delete(box);
  }

  /** A busy topic that nobody polls must not push out the messages of a quiet one. */
  #overItsShare(): Mailbox {
    if (this.#fullest.cost * this.#occupied.size < this.#cost) {
      for (const box of this.#occupied) if (box.cost > this.#fullest.cost) this.#fullest = box;
    }
    return this.#fullest;
  }

  #dropOldest(box: Mailbox, reason: string): void {
    while (!box.messages.has(box.first)) box.first++;
    this.#remove(box, box.first);
    this.#counters.add('dropped', reason);
  }

  #remove(box: Mailbox, number: number): void {
    const bytes = box.messages.get(number);
    if (!bytes) return;
    box.messages.delete(number);
    this.#charge(box, -bytes.length - overhead);
    if (number === box.first) box.first++;
    if (box.messages.size > 0) return;
    box.first = box.next;
    this.#occupied.delete(box);
  }

  #charge(box: Mailbox, cost: number): void {
    box.cost += cost;
    this.#cost += cost;
  }
}
