// Each side of a network benchmark runs in a process of its own, and is called like an object.
import { fork } from 'node:child_process';

/** What a child process does: functions whose arguments and results survive JSON. */
type Methods = Record<string, (...args: never[]) => unknown>;

const usage = {
  /** Nanoseconds of CPU time so far, on all threads. */
  cpu(): number {
    const { user, system } = process.cpuUsage();
    return (user + system) * 1000;
  },
  /** In MiB, after a collection. */
  memory(): { live: number; resident: number } {
    globalThis.gc?.();
    const { heapUsed, external, rss } = process.memoryUsage();
    return {
      live: Math.round((heapUsed + external) / 2 ** 20),
      resident: Math.round(rss / 2 ** 20),
    };
  },
};

/** A child's methods, from the parent. */
export type Remote<Own extends Methods> = {
  [Name in keyof (Own & typeof usage)]: (
    ...args: Parameters<(Own & typeof usage)[Name]>
  ) => Promise<Awaited<ReturnType<(Own & typeof usage)[Name]>>>;
};

/** In a child: answers the parent's calls until it disconnects. */
export function expose(own: Methods): void {
  const methods: Methods = { ...own, ...usage };
  process.on('message', ([id, name, args]: [number, string, never[]]) => {
    void Promise.resolve(methods[name](...args)).then((result) => process.send?.([id, result]));
  });
  process.on('disconnect', () => process.exit());
  process.send?.([0]);
}

const running = new Set<() => void>();

/** Starts a module of this folder. If it dies, so does the benchmark. */
export async function startChild<Own extends Methods>(name: string): Promise<Remote<Own>> {
  const child = fork(new URL(`${name}.js`, import.meta.url), { execArgv: ['--expose-gc'] });
  const calls = new Map<number, (result: unknown) => void>();
  let lastId = 0;
  child.on('message', ([id, result]: [number, unknown]) => {
    calls.get(id)?.(result);
    calls.delete(id);
  });
  child.on('exit', (code) => {
    if (code !== 0) throw new Error(`the ${name} process failed`);
  });
  running.add(() => {
    child.disconnect();
  });
  await new Promise((resolve) => calls.set(0, resolve));
  const call =
    (method: string | symbol) =>
    (...args: unknown[]) =>
      new Promise((resolve) => {
        calls.set(++lastId, resolve);
        child.send([lastId, method, args]);
      });
  return new Proxy(
    {},
    { get: (_, key) => (key === 'then' ? undefined : call(key)) },
  ) as Remote<Own>;
}

export function stopChildren(): void {
  for (const stop of running) stop();
  running.clear();
}
