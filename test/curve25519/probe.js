// The addon exports no field or scalar arithmetic, so tests reach it through small C programs.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { run, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
let built = 0;

/** The probes need a compiler with GCC's options. */
export const canProbe = process.platform !== 'win32';

/** Compiles native/test/curve25519/NAME.c. Returns a function that runs it on some input. */
export function buildProbe(name, coreFiles, flags = []) {
  const program = join(folder, `${name}${built++}`);
  const sources = coreFiles.map((file) => `native/core/curve25519/${file}`);
  const options = ['-std=c11', '-O1', '-Inative/core', ...flags, '-o', program];
  run('cc', [...options, `native/test/curve25519/${name}.c`, ...sources]);
  return (input) => spawnSync(program, { input, cwd: folder, maxBuffer: Infinity });
}
