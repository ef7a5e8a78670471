import { unlessAborted } from '../deadline.js';

/** Lets a number of tasks run at once, and the others in the order in which they came. */
export class Turnstile {
  readonly #width: number;
  readonly #waiting = new Set<() => void>();
  /** Kept, because a new iterator would walk over everything that has been deleted. */
  readonly #line = this.#waiting.values();
  #running = 0;

  constructor(width: number) {
    this.#width = width;
  }

  get isIdle(): boolean {
    return this.#running === 0;
  }

  async pass<Result>(signal: AbortSignal, task: () => Promise<Result>): Promise<Result> {
    const turn = Promise.withResolvers<undefined>();
    const admit = (): void => {
      this.#running++;
      turn.resolve(undefined);
    };
    if (this.#running < this.#width) admit();
    else this.#waiting.add(admit);
    try {
      await unlessAborted(turn.promise, signal);
      return await task();
    } finally {
      if (!this.#waiting.delete(admit)) this.#leave();
    }
  }

  #leave(): void {
    this.#running--;
    // An iterator that has once reached the end stays there.
    const next = this.#waiting.size > 0 ? this.#line.next().value : undefined;
    if (!next) return;
    this.#waiting.delete(next);
    next();
  }
}
