// The store taking messages as the pipeline hands them over, beside bare inserts of the same rows.
import { Counters } from '../../../dist/node/counters.js';
import { createLog } from '../../../dist/node/log.js';
import { stepRows } from '../../../dist/node/store/archive.js';
import { rowOf } from '../../../dist/node/store/row.js';
import { Store } from '../../../dist/node/store/store.js';
import type { Envelope } from '../../../dist/waku/envelope.js';
import { currentTimestamp } from '../../../dist/waku/message.js';
import { report } from '../race.js';
import { openBare, type BareTable } from './bare.js';
import { envelopeOf, type Driver } from './databases.js';
import { takeTurns } from './turns.js';

const rounds = 12;
const perRound = 5 * stepRows;
const total = rounds * perRound;
const names = ['ours', 'indexed', 'plain'];

/** Each of `stepRows` publishers waits for one message to be on disk before it sends the next. */
async function publishAll(store: Store, envelopes: Envelope[]): Promise<void> {
  let next = 0;
  async function publisher(): Promise<void> {
    while (next < envelopes.length) {
      const envelope = envelopes[next++];
      store.deliver(envelope);
      await store.commit(envelope);
    }
  }
  await Promise.all(Array.from({ length: stepRows }, publisher));
}

/** Times every round, so that checkpoints count. */
export async function raceIngest(driver: Driver, name: string): Promise<void> {
  for (const each of names) await driver.drop(each);
  const start = currentTimestamp();
  const envelopes = Array.from({ length: total }, (_, n) => envelopeOf(n, start + BigInt(n)));
  const rows = envelopes.map(rowOf);
  const address = await driver.address('ours');
  const parts = {
    address,
    retention: { time: 172_800 },
    counters: new Counters(),
    log: createLog('warn'),
  };
  const store = await Store.open(parts);
  store.start();
  const tables = [
    await openBare(await driver.address('indexed'), true),
    await openBare(await driver.address('plain'), false),
  ];

  const insertRound = (table: BareTable) => async (round: number) => {
    for (let at = round * perRound; at < (round + 1) * perRound; at += stepRows) {
      await table.insert(rows.slice(at, at + stepRows));
    }
  };
  const publishRound = (round: number): Promise<void> =>
    publishAll(store, envelopes.slice(round * perRound, (round + 1) * perRound));
  const times = await takeTurns([publishRound, ...tables.map(insertRound)], rounds);

  await store.close();
  const reopened = await Store.open(parts);
  const counts = [reopened.size.messages, await tables[0].count(), await tables[1].count()];
  await Promise.all([reopened, ...tables].map((each) => each.close()));
  for (const each of names) await driver.drop(each);
  if (counts.some((count) => count !== total)) throw new Error(`${name}: stored ${counts.join()}`);

  const [ours, indexed, plain] = times.map((list) => list.reduce((a, b) => a + b) / total);
  report(name, { name: 'hagane', ns: ours }, [{ name: 'bare inserts', ns: indexed }]);
  report(name, { name: 'hagane', ns: ours }, [{ name: 'bare, hash index only', ns: plain }]);
}
