// `npm run prebuilds`: cross-compiles the addon into prebuilds/.
import { parseArgs } from 'node:util';
import { coreObjects, update } from './prebuilds/build.js';
import { targets } from './prebuilds/targets.js';
import { toolchainFor } from './prebuilds/toolchain.js';

/** @import { Target } from './prebuilds/targets.js' */

const usage = `Usage: npm run prebuilds -- [--print=cc|flags|objects] [TARGET...]
Targets: ${targets.map(({ name }) => name).join(', ')}`;

/** @type {Map<string, (target: Target) => string[]>} */
const questions = new Map([
  ['cc', (target) => [toolchainFor(target).cc]],
  ['flags', (target) => target.compileFlags],
  ['objects', coreObjects],
]);

/**
 * @param {string} problem
 * @returns {never}
 */
function refuse(problem) {
  console.error(`hagane: ${problem}\n${usage}`);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({ options: { print: { type: 'string' } }, allowPositionals: true });
  } catch (error) {
    refuse(/** @type {Error} */ (error).message);
  }
}

const { values, positionals } = readArguments();
const named = positionals.map(
  (word) => targets.find(({ name }) => name === word) ?? refuse(`there is no target "${word}"`),
);

if (values.print !== undefined) {
  const answer = questions.get(values.print) ?? refuse(`cannot print "${values.print}"`);
  if (named.length !== 1) refuse('--print needs exactly one target');
  console.log(answer(named[0]).join('\n'));
} else {
  if (process.platform !== 'linux') refuse('the prebuilds are built on Linux, for every platform');
  for (const target of named.length > 0 ? named : targets) {
    update(target);
    console.log(target.binary);
  }
}
