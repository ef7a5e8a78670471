// Looks for any algorithm and size at which node:crypto is ahead.
import { sweep } from '../digest/cases.js';
import { raceAll } from '../race.js';

export async function run(filters: string[]): Promise<void> {
  const results = await raceAll(sweep(), filters);
  const lowest = results.sort((a, b) => a.ratio - b.ratio).at(0);
  if (lowest)
    console.log(
      `The lowest ratio to node:crypto is ${lowest.ratio.toFixed(2)}, for ${lowest.name}.`,
    );
}
