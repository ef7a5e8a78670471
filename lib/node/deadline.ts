// Time-outs and cancellation that stay cheap when thousands of calls share one signal.
import { setMaxListeners } from 'node:events';
import { withCode } from '../errors.js';

/** A signal's own list of listeners takes linear time to join, so each signal gets only one. */
const followers = new WeakMap<AbortSignal, Set<() => void>>();

function tellFollowers(this: AbortSignal): void {
  for (const react of followers.get(this) ?? []) react();
}

/** Calls `react` when a signal that has not yet aborted does. Returns a function to end that. */
export function onAbort(signal: AbortSignal, react: () => void): () => void {
  const all = followers.get(signal) ?? new Set();
  followers.set(signal, all);
  if (all.size === 0) signal.addEventListener('abort', tellFollowers);
  all.add(react);
  return () => {
    // Node never collects a signal from `AbortSignal.any` while it has a listener.
    if (all.delete(react) && all.size === 0) signal.removeEventListener('abort', tellFollowers);
  };
}

/** What ends a task early. */
export interface Limits {
  signals: (AbortSignal | undefined)[];
  timeout: number;
  /** What did not happen in time, and why. */
  explain?: () => string;
}

/** The error of a wait that has lasted too long. */
export function timedOut(ms: number, explanation = 'no answer'): Error {
  return withCode('ERR_HAGANE_TIMEOUT', new Error(`timed out after ${ms} ms: ${explanation}`));
}

/** Runs a task under a signal that follows `limits` until the task ends, and never aborts after. */
export async function within<Result>(
  { signals, timeout, explain }: Limits,
  task: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const parents = signals.filter((signal) => signal !== undefined);
  for (const parent of parents) parent.throwIfAborted();
  const controller = new AbortController();
  setMaxListeners(Infinity, controller.signal);
  const timer = setTimeout(() => {
    controller.abort(timedOut(timeout, explain?.()));
  }, timeout);
  const releases = parents.map((parent) =>
    onAbort(parent, () => {
      controller.abort(parent.reason);
    }),
  );
  try {
    return await task(controller.signal);
  } finally {
    clearTimeout(timer);
    for (const release of releases) release();
  }
}

/** Settles as `promise` does, or with the signal's reason if that aborts first. */
export async function unlessAborted<Value>(
  promise: Promise<Value>,
  signal: AbortSignal,
): Promise<Value> {
  const aborted = Promise.withResolvers<never>();
  const reject = (): void => {
    aborted.reject(signal.reason);
  };
  if (signal.aborted) reject();
  const release = onAbort(signal, reject);
  try {
    return await Promise.race([aborted.promise, promise]);
  } finally {
    release();
  }
}

/** Waits for `promise`, but for no longer than `ms`. Only an abort makes it reject. */
export async function waitAtMost(
  ms: number,
  signal: AbortSignal,
  promise?: Promise<unknown>,
): Promise<void> {
  const over = Promise.withResolvers<unknown>();
  const timer = setTimeout(over.resolve, ms);
  promise?.then(over.resolve, over.resolve);
  try {
    await unlessAborted(over.promise, signal);
  } finally {
    clearTimeout(timer);
  }
}
