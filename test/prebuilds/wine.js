import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { temporaryFolder } from '../support/process.js';

const debianFolder = '/usr/lib/wine';

/** Returns a function that runs a Windows program, which must succeed. Call it outside any test. */
export function startWine() {
  const folder = temporaryFolder();
  const env = {
    ...process.env,
    WINEPREFIX: join(folder, 'prefix'),
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
    // Wine 8 calls itself Windows 7.
    NODE_SKIP_PLATFORM_CHECK: '1',
  };
  // Stops the server of this prefix only.
  afterAll(() => spawnSync(join(debianFolder, 'wineserver64'), ['-k'], { env }));

  return (command, cwd) => {
    // Under wine, Node cannot write to a pipe.
    const log = join(folder, 'output');
    const output = openSync(log, 'w');
    const options = { cwd, env, stdio: ['ignore', output, output], timeout: 280_000 };
    const { status, error } = spawnSync(join(debianFolder, 'wine64'), command, options);
    closeSync(output);
    const printed = readFileSync(log, 'utf8');
    if (status !== 0) throw new Error(`${command[0]} ended with ${error ?? status}:\n${printed}`);
    return printed;
  };
}
