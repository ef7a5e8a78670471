import type { SumFlags } from './command.js';
import { formatLine } from './line.js';
import { methodFromFlags, usageError, type Method } from './method.js';
import { namesFromArguments, STDIN } from './names.js';
import { FileQueue } from './queue.js';
import { complainAbout, eraseProgress, print } from './terminal.js';

function checkFlags(flags: SumFlags): void {
  const { binary, text, tag, zero, names, ignoreMissing, quiet, status, strict, warn } = flags;
  const misplaced = flags.check
    ? { binary, text, tag, zero, 'no-names': !names }
    : { 'ignore-missing': ignoreMissing, quiet, status, strict, warn };
  for (const [flag, given] of Object.entries(misplaced)) {
    const when = flags.check ? 'meaningless' : 'meaningful only';
    if (given) throw usageError(`the --${flag} option is ${when} when verifying checksums`);
  }
  if (tag && text) throw usageError('--tag does not support --text mode');
  if (tag && !names) throw usageError('--tag does not support --no-names');
}

async function printSums(names: string[], method: Method, flags: SumFlags): Promise<boolean> {
  const queue = new FileQueue();
  let allRead = true;
  for (const name of names) {
    await queue.add(name, method, (outcome) => {
      if ('hex' in outcome) {
        print(formatLine({ name, method, hex: outcome.hex }, flags));
      } else {
        allRead = false;
        complainAbout(name, outcome.error);
      }
    });
  }
  await queue.drain();
  return allRead;
}

async function checkLists(lists: string[], method: Method, flags: SumFlags): Promise<boolean> {
  const { checkList } = await import('./check.js');
  let allPassed = true;
  for (const list of lists) allPassed = (await checkList(list, method, flags)) && allPassed;
  return allPassed;
}

/** Whether everything succeeded. */
export async function runSum(operands: string[], flags: SumFlags): Promise<boolean> {
  checkFlags(flags);
  const method = methodFromFlags(flags.algorithm, flags.length);
  const names = operands.length > 0 ? namesFromArguments(operands) : [STDIN];
  try {
    return await (flags.check ? checkLists : printSums)(names, method, flags);
  } finally {
    eraseProgress();
  }
}
