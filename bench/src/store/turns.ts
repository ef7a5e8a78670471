/** Runs the rivals in turn, each going first as often. Gives each one's times, in nanoseconds. */
export async function takeTurns(
  rivals: ((round: number) => Promise<unknown>)[],
  rounds: number,
): Promise<number[][]> {
  const times = rivals.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < rivals.length; turn++) {
      const i = (round + turn) % rivals.length;
      const start = performance.now();
      await rivals[i](round);
      times[i].push(1e6 * (performance.now() - start));
    }
  }
  return times;
}
