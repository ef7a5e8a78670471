import { batches, otherCalls, singleMessages } from '../digest/cases.js';
import { matches, raceAll } from '../race.js';

export async function run(filters: string[]): Promise<void> {
  await raceAll(singleMessages(), filters);
  await raceAll(otherCalls(), filters);
  await raceAll(
    batches((name) => matches(name, filters)),
    filters,
  );
}
