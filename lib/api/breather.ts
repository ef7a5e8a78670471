import { setImmediate as nextTurn } from 'node:timers/promises';

const sliceMs = 10;

/** For long loops: await the returned function at each step, and the node keeps relaying. */
export function breather(): () => Promise<void> {
  let pauseAt = performance.now() + sliceMs;
  return async () => {
    if (performance.now() < pauseAt) return;
    await nextTurn();
    pauseAt = performance.now() + sliceMs;
  };
}
