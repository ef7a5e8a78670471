// Times rivals in turns, so that a noisy machine slows them all alike.

/** Runs `count` operations and returns the milliseconds that they took. */
type Loop = (count: number) => number;

export interface Schedule {
  /** Turns for each rival. The median counts. */
  rounds: number;
  /** The length of one turn. */
  turnMs: number;
}

let loopsMade = 0;

/** Each loop is compiled apart: a shared one would turn megamorphic and add to every short call. */
function compileLoop(operation: () => unknown): Loop {
  const source = `// ${loopsMade++}
    return (count) => {
      const start = performance.now();
      for (let i = 0; i < count; i++) sink.result = operation();
      return performance.now() - start;
    };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- fixed text, no input
  const build = new Function('operation', 'sink', source) as (...args: unknown[]) => Loop;
  return build(operation, { result: undefined });
}

/** Finds how many operations fill a turn, which also warms the code up. */
function calibrate(loop: Loop, turnMs: number): number {
  for (let count = 1; ; count *= 2) {
    let ms = loop(count);
    // One pause, to compile or to collect garbage, must not pass for the operation's own time.
    if (ms >= turnMs / 2) ms = Math.min(ms, loop(count));
    if (ms >= turnMs / 2) return Math.ceil((count * turnMs) / ms);
  }
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The nanoseconds that each operation takes. */
export async function interleave(
  operations: readonly (() => unknown)[],
  { rounds, turnMs }: Schedule,
): Promise<number[]> {
  const loops = operations.map(compileLoop);
  const counts = loops.map((loop) => calibrate(loop, turnMs));
  const samples = loops.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < loops.length; turn++) {
      const rival = (round + turn) % loops.length;
      samples[rival].push((loops[rival](counts[rival]) * 1e6) / counts[rival]);
      // Lets finalizers run, which rivals with native objects need to stay at their best.
      await new Promise((resolve) => setImmediate(resolve));
    }
  }
  return samples.map(median);
}
