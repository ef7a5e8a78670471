import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a command that must succeed, and returns its standard output. */
export function run(program, args, options = {}) {
  const result = spawnSync(program, args, {
    cwd: root,
    encoding: 'utf8',
    timeout: 280_000,
    ...options,
  });
  if (result.status === 0) return result.stdout;
  const end = result.error ?? result.signal ?? result.status;
  throw new Error(`${program} ended with ${end}:\n${result.stdout}${result.stderr}`);
}

/** Runs an ES module, which can import `hagane/…`, in a process of its own. */
export function runModule(source, { nodeFlags = [], ...options } = {}) {
  return run(process.execPath, [...nodeFlags, '--input-type=module', '-e', source], options);
}

/** A new folder that goes when the test file ends. Call it outside any test. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hagane-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
