#!/usr/bin/env node
// Each command loads its code only when it runs.
import { Command } from 'commander';
import { version } from '../version.js';
import { addSumCommand } from './sum/command.js';

const program = new Command('hagane')
  .description('Native-speed hashing and cryptography for Node.js')
  .version(version)
  .enablePositionalOptions()
  .showHelpAfterError('(add --help for the options)');

addSumCommand(program);

program
  .command('info')
  .description('show the binary, the CPU features and the kernels in use')
  .option('--json', 'print JSON')
  .action(async ({ json }: { json?: boolean }) => {
    (await import('./info.js')).printInfo(json === true);
  });

program
  .command('bench')
  .description('time this machine beside node:crypto, in about ten seconds')
  .action(async () => {
    await (await import('./bench.js')).runBench();
  });

program
  .command('node')
  .description('run a Waku node (see hagane node --help)')
  .argument('[flags...]')
  // The flags are described with the node's code, so they are read there.
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(async (flags: string[]) => {
    await (await import('./node/run.js')).runNode(flags);
  });

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has had enough: end as a program that SIGPIPE killed would.
  if (error.code === 'EPIPE') process.exit(141);
  console.error(`hagane: write error: ${error.message}`);
  process.exit(1);
});

// A message that cannot be written must not end a job, or a node whose log reader has gone.
process.stderr.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof Error && 'code' in error)) throw error;
  console.error(`hagane: ${error.message}`);
  process.exitCode = 1;
}
