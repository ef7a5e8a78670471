import type { Command } from 'commander';

export interface SumFlags {
  algorithm: string;
  length?: string;
  binary?: boolean;
  text?: boolean;
  tag?: boolean;
  zero?: boolean;
  names: boolean;
  check?: boolean;
  ignoreMissing?: boolean;
  quiet?: boolean;
  status?: boolean;
  strict?: boolean;
  warn?: boolean;
}

/** In each group the last flag given wins, as in coreutils. */
const RIVALS = [
  ['binary', 'text'],
  ['quiet', 'status', 'warn'],
];

export function addSumCommand(program: Command): void {
  const command = program
    .command('sum')
    .description('print or check checksums, as sha256sum does')
    .argument('[FILE...]', 'with none, or with -, read standard input')
    .option('-a, --algorithm <name>', 'md5, sha1, sha512, sha3-256, blake2b, blake3...', 'sha256')
    .option(
      '-l, --length <size>',
      'bits for BLAKE2 and SHAKE, as in b2sum; bytes for BLAKE3, as in b3sum',
    )
    .option('-b, --binary', 'mark each name with *')
    .option('-t, --text', 'mark each name with a space (the default)')
    .option('--tag', 'print BSD-style lines, which name the algorithm')
    .option('-z, --zero', 'end each line with NUL, and do not escape names')
    .option('--no-names', 'print the digests alone')
    .option('-c, --check', 'read checksums from each FILE and check them')
    .option('--ignore-missing', 'with --check: pass over files that do not exist')
    .option('--quiet', 'with --check: print no line for a file that is OK')
    .option('--status', 'with --check: print no results; the exit code tells')
    .option('--strict', 'with --check: fail on an improperly formatted line')
    .option('-w, --warn', 'with --check: name each improperly formatted line')
    .action(async (files: string[], flags: SumFlags) => {
      const { runSum } = await import('./run.js');
      process.exitCode = (await runSum(files, flags)) ? 0 : 1;
    });

  for (const group of RIVALS) {
    for (const flag of group) {
      command.on(`option:${flag}`, () => {
        for (const rival of group) command.setOptionValue(rival, rival === flag);
      });
    }
  }
  command.on('option:tag', () => command.setOptionValue('text', false));
}
