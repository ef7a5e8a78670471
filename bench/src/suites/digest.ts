// `npm run bench -- digest --chart` also redraws docs/speed.svg.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { batches, otherCalls, singleMessages } from '../digest/cases.js';
import { drawChart } from '../digest/chart.js';
import { matches, raceAll } from '../race.js';

export async function run(args: string[]): Promise<void> {
  const filters = args.filter((arg) => arg !== '--chart');
  const wanted = (name: string): boolean => matches(name, filters);
  const results = await raceAll(
    [...singleMessages(), ...otherCalls(), ...batches(wanted)],
    filters,
  );
  if (args.includes('--chart')) {
    const chart = drawChart(results, `${cpus()[0].model}, Node ${process.version}`);
    writeFileSync(new URL('../../../docs/speed.svg', import.meta.url), chart);
  }
}
