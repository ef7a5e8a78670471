import { expect, onTestFinished, test, vi } from 'vitest';
import { interleave } from '../../dist/cli/interleave.js';

// On a clock of its own, so that nothing here depends on the machine.
test.each([1, 2, 1500])('a pause in call %i does not shorten the turns', async (paused) => {
  let [now, calls] = [0, 0];
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  // Its first calls are slow, as code is before V8 has optimized it.
  const operation = () => (now += ++calls === paused ? 500 : calls < 20 ? 1 / 8 : 1 / 128);
  expect(await interleave([operation], { rounds: 20, turnMs: 8 })).toEqual([1e6 / 128]);
  expect(calls).toBeGreaterThanOrEqual(20 * 8 * 128);
});
