// npm run bench -- store [sqlite|postgres] [ingest|pages]
import { matches } from '../race.js';
import { drivers } from '../store/databases.js';
import { raceIngest } from '../store/ingest.js';
import { racePages } from '../store/pages.js';

export async function run(filters: string[]): Promise<void> {
  for (const [kind, race] of Object.entries({ ingest: raceIngest, pages: racePages })) {
    for (const driver of drivers) {
      const name = `store ${driver.name} ${kind}`;
      if (matches(name, filters)) await race(driver, name);
    }
  }
}
