/** What a node counts. Each is split by a reason from a fixed set, never by a peer's text. */
export type CounterName = 'messages' | 'rejected' | 'dropped' | 'requests' | 'pushes' | 'unstored';

/** Totals since the start, such as `rejected.too_large`. A reason appears when it first occurs. */
export type Counts = Record<CounterName, Partial<Record<string, number>>>;

/** The counters of one node or client. */
export class Counters {
  readonly #counts: Counts = {
    messages: {},
    rejected: {},
    dropped: {},
    requests: {},
    pushes: {},
    unstored: {},
  };

  add(name: CounterName, reason: string, amount = 1): void {
    const reasons = this.#counts[name];
    reasons[reason] = (reasons[reason] ?? 0) + amount;
  }

  snapshot(): Counts {
    return structuredClone(this.#counts);
  }
}
