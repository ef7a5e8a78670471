// npm run bench -- intops [--kind latency|throughput] [FAMILY…] [limbs] [words]
import { parseArgs } from 'node:util';
import { limbCases, wordCases } from '../intops/bigint.js';
import { families, kinds, timeTiers } from '../intops/tiers.js';
import { raceAll } from '../race.js';

const inJavaScript = { limbs: limbCases, words: wordCases };
const parts = [...families, ...Object.keys(inJavaScript)];

function choose(what: string, asked: string[], known: string[]): string[] {
  const unknown = asked.find((word) => !known.includes(word));
  if (unknown === undefined) return asked.length > 0 ? asked : known;
  console.error(`There is no ${what} "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(1);
}

/** Times each tier in C, then the JavaScript interface beside BigInt. */
export async function run(args: string[]): Promise<void> {
  // Words that were given to every suite only filter the JavaScript cases.
  if (args.length > 0 && process.argv[2] !== 'intops') {
    await raceAll([...limbCases(), ...wordCases()], args);
    return;
  }
  const options = { kind: { type: 'string', multiple: true } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const chosen = choose('family', positionals, values.kind ? families : parts);
  timeTiers(
    choose('kind', values.kind ?? [], kinds),
    families.filter((family) => chosen.includes(family)),
  );
  for (const [part, cases] of Object.entries(inJavaScript)) {
    if (chosen.includes(part)) await raceAll(cases(), []);
  }
}
