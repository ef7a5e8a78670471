// A page from a million messages beside one from 100,000, for each shape of query.
import { randomInt } from 'node:crypto';
import { median } from '../../../dist/cli/interleave.js';
import type { Archive } from '../../../dist/node/store/archive.js';
import { readPage } from '../../../dist/node/store/paging.js';
import type { StoreQuery } from '../../../dist/node/store/query.js';
import { report } from '../race.js';
import { shard, topic, type Driver } from './databases.js';
import { openFilled, timeOf } from './fill.js';
import { takeTurns } from './turns.js';

const sizes = [1_000_000, 100_000];
const rounds = 40;

/** A random place in a database, with more than a page of every topic on either side. */
interface Place {
  n: number;
  cursor: Uint8Array;
  /** From all over the database. */
  hashes: Uint8Array[];
}

const ten = (n: number): string[] => Array.from({ length: 10 }, (_, i) => topic(n + 8 * i));
const between = (n: number): StoreQuery => ({ timeStart: timeOf(n), timeEnd: timeOf(n + 24_000) });

const filters: Record<string, (place: Place) => StoreQuery> = {
  all: () => ({}),
  pubsub: ({ n }) => ({ pubsubTopic: shard(n) }),
  content: ({ n }) => ({ contentTopics: [topic(n)] }),
  'content x10': ({ n }) => ({ contentTopics: ten(n) }),
  both: ({ n }) => ({ pubsubTopic: shard(n), contentTopics: [topic(n)] }),
  'both x10': ({ n }) => ({ pubsubTopic: shard(n), contentTopics: ten(n) }),
  nothing: ({ n }) => ({ pubsubTopic: shard(n + 1), contentTopics: ten(n) }),
};

const ranges: Record<string, (place: Place) => StoreQuery> = {
  newest: () => ({ forward: false }),
  times: ({ n }) => between(n),
  cursor: ({ cursor }) => ({ cursor }),
  'cursor back': ({ cursor }) => ({ cursor, forward: false, timeStart: timeOf(0) }),
};

const shapes = new Map<string, (place: Place) => StoreQuery>([
  ['hashes', ({ hashes }) => ({ hashes })],
  ['hashes presence', ({ hashes }) => ({ hashes, includeData: false })],
]);
for (const [filterName, filter] of Object.entries(filters)) {
  for (const [rangeName, range] of Object.entries(ranges)) {
    shapes.set(`${filterName}, ${rangeName}`, (place) => ({ ...filter(place), ...range(place) }));
  }
}

async function placesIn(archive: Archive, size: number): Promise<Place[]> {
  async function hashNear(n: number): Promise<Uint8Array> {
    const query = { timeStart: timeOf(n), limit: 1, includeData: false };
    return (await readPage(archive, query)).entries[0].hash;
  }
  const pool: Uint8Array[] = [];
  const stride = size / 1000;
  for (let n = 0; n < size; n += stride) pool.push(await hashNear(n));
  const places: Place[] = [];
  for (let round = 0; round < rounds; round++) {
    const n = randomInt(25_000, size - 25_000);
    places.push({
      n,
      cursor: await hashNear(n),
      hashes: pool.filter((_, i) => i % 10 === round % 10),
    });
  }
  return places;
}

/** Reports medians. A ratio of 0.5 is a page that takes twice as long from the larger database. */
export async function racePages(driver: Driver, name: string): Promise<void> {
  const archives: Archive[] = [];
  for (const size of sizes) archives.push(await openFilled(driver, size));
  const places = await Promise.all(archives.map((archive, i) => placesIn(archive, sizes[i])));
  for (const [shape, queryAt] of shapes) {
    const rivals = archives.map((archive, i) => async (round: number) => {
      const { entries } = await readPage(archive, { ...queryAt(places[i][round]), limit: 100 });
      const expected = shape.startsWith('nothing') ? 0 : 100;
      if (entries.length !== expected) throw new Error(`${shape}: ${entries.length} entries`);
    });
    const [large, small] = (await takeTurns(rivals, rounds)).map((times) => median(times));
    report(`${name} ${shape}`.padEnd(48), { name: '1,000,000:', ns: large }, [
      { name: '100,000:', ns: small },
    ]);
  }
  for (const archive of archives) await archive.close();
}
