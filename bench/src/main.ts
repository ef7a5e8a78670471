// npm run bench -- [SUITE] [WORD…]: a suite's own arguments, or words that a case's name must have.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { info } from 'hagane';
import { casesRun } from './race.js';

/** Each file in suites/ is one. */
interface Suite {
  run(args: string[]): Promise<void>;
}

const names = readdirSync(new URL('suites', import.meta.url)).map((file) => file.slice(0, -3));
const args = process.argv.slice(2);
const named = names.includes(args[0]);

console.log(`${cpus()[0].model}, Node ${process.version}, features: ${info().cpu.join(' ')}`);
for (const name of named ? args.splice(0, 1) : names) {
  const suite = (await import(`./suites/${name}.js`)) as Suite;
  await suite.run(args);
}
if (!named && casesRun() === 0) {
  console.error(`No case matches "${args.join(' ')}". The suites are: ${names.join(', ')}.`);
  process.exitCode = 1;
}
