import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../support/process.js';

export const cli = join(root, 'dist/cli/main.js');

/** Output has one character per byte. */
export function spawn(program, args, options) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    encoding: 'latin1',
    input: '',
    ...options,
  });
  return { status, stdout, stderr };
}

export const hagane = (args, options) => spawn(process.execPath, [cli, ...args], options);

/** Whether a GNU tool, or b3sum, is there to compare with. */
export function has(tool) {
  const found = /coreutils\) (9|\d\d)\.|^b3sum|util-linux|GNU/.test(
    spawn(tool, ['--version']).stdout ?? '',
  );
  if (!found) process.stderr.write(`Skipped the comparisons with ${tool}: it is not installed.\n`);
  return found;
}
