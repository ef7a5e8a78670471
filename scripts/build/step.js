// Runs build steps quietly, and only when their inputs have changed.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from './project.js';

/**
 * Runs a command and shows its output only if it fails. Standard output stays free for
 * `npm start` and `npm pack --json`.
 * @param {string} label
 * @param {string[]} command
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function run(label, [program, ...args], options = {}) {
  console.error(`hagane: ${label}`);
  const result = spawnSync(program, args, {
    cwd: root,
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: 1 << 28,
    ...options,
  });
  if (result.status === 0) return;
  console.error(result.error?.message ?? `${String(result.stdout)}${String(result.stderr)}`);
  console.error(`hagane: ${label} failed`);
  process.exit(1);
}

export const vitest = join(root, 'node_modules/vitest/vitest.mjs');

/**
 * Runs Node in the foreground, and makes its exit status ours.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function handOver(args, options = {}) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit', ...options });
  process.exitCode = status ?? 1;
}

/**
 * Calls `build` unless `output` was built from these very files and settings.
 * @param {{ output: string, inputs: string[], settings?: string[] }} step
 * @param {() => void} build
 */
export function whenStale({ output, inputs, settings = [] }, build) {
  const stamp = join(root, '.cache', `${output.replaceAll('/', '-')}.stamp`);
  const files = inputs.map((file) => {
    const { size, mtimeMs } = statSync(join(root, file));
    return `${file} ${size} ${mtimeMs}`;
  });
  const state = [...settings, ...files].join('\n');
  const built = existsSync(join(root, output)) && existsSync(stamp);
  if (built && readFileSync(stamp, 'utf8') === state) return;

  rmSync(stamp, { force: true });
  build();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, state);
}
