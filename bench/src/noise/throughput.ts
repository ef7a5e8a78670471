// Times writes of one size through a connection. Both ends run in this process.
import { createHash, randomBytes } from 'node:crypto';
import { median } from '../../../dist/cli/interleave.js';
import type { Timing } from '../race.js';
import type { Ends } from './connections.js';

const rounds = 11;
const bytesPerTurn = 16 * 2 ** 20;

/** Writes as fast as back-pressure allows, and settles once everything has arrived. */
function transfer([sender, receiver]: Ends, chunk: Buffer, count: number): Promise<void> {
  return new Promise((resolve) => {
    let awaited = count * chunk.length;
    const onData = (data: Buffer): void => {
      awaited -= data.length;
      if (awaited > 0) return;
      receiver.off('data', onData);
      resolve();
    };
    receiver.on('data', onData).resume();
    let left = count;
    const pump = (): void => {
      while (left > 0) {
        left--;
        if (sender.write(chunk)) continue;
        sender.once('drain', pump);
        return;
      }
    };
    pump();
  });
}

/** Also warms the code up. */
async function checkDelivery(
  name: string,
  ends: Ends,
  chunk: Buffer,
  count: number,
): Promise<void> {
  const [expected, received] = [createHash('sha256'), createHash('sha256')];
  for (let i = 0; i < count; i++) expected.update(chunk);
  const record = (data: Buffer): unknown => received.update(data);
  ends[1].on('data', record);
  await transfer(ends, chunk, count);
  ends[1].off('data', record);
  if (!expected.digest().equals(received.digest())) throw new Error(`${name} changed the data`);
}

/** The time for one write, from each connection in turns. Destroys the connections. */
export async function timeWrites(rivals: Record<string, Ends>, size: number): Promise<Timing[]> {
  const chunk = randomBytes(size);
  const count = bytesPerTurn / size;
  const entries = Object.entries(rivals).map(([name, ends]) => ({
    name,
    ends,
    samples: new Array<number>(),
  }));
  for (const { name, ends } of entries) await checkDelivery(name, ends, chunk, count);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const { ends, samples } = entries[(round + turn) % entries.length];
      const start = performance.now();
      await transfer(ends, chunk, count);
      samples.push(((performance.now() - start) * 1e6) / count);
    }
  }
  for (const end of entries.flatMap(({ ends }) => ends)) end.on('error', () => undefined).destroy();
  return entries.map(({ name, samples }) => ({ name, ns: median(samples) }));
}
