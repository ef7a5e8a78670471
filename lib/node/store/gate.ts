import { Refusal, Status } from '../requests/status.js';

/** Few, so that a write never waits behind many, and pages in the making take little memory. */
const maxRunning = 4;
const maxWaiting = 4096;

/** Lets queries through to the database a few at a time. Those who ask take turns. */
export class Gate {
  readonly #waiting = new Map<unknown, (() => void)[]>();
  #waitingCount = 0;
  #running = 0;

  /** Runs `task` when it is `asker`'s turn. */
  async pass<Result>(asker: unknown, task: () => Promise<Result>): Promise<Result> {
    if (this.#running < maxRunning) this.#running++;
    else await this.#wait(asker);
    try {
      return await task();
    } finally {
      this.#admitNext();
    }
  }

  #wait(asker: unknown): Promise<void> {
    if (this.#waitingCount >= maxWaiting) {
      throw new Refusal(Status.unavailable, `more than ${maxWaiting} queries are waiting`);
    }
    this.#waitingCount++;
    const line = this.#waiting.get(asker) ?? [];
    this.#waiting.set(asker, line);
    return new Promise((resolve) => line.push(resolve));
  }

  #admitNext(): void {
    const first = this.#waiting.entries().next();
    if (first.done) {
      this.#running--;
      return;
    }
    const [asker, line] = first.value;
    line.shift()?.();
    this.#waitingCount--;
    this.#waiting.delete(asker);
    if (line.length > 0) this.#waiting.set(asker, line);
  }
}
