// Runs a target in a process of its own, which a crash ends and which can write to one folder only.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const child = fileURLToPath(new URL('child.js', import.meta.url));
const permission = ['--permission', '--experimental-permission'].find((flag) =>
  process.allowedNodeEnvironmentFlags.has(flag),
);
const allowNet = process.allowedNodeEnvironmentFlags.has('--allow-net') ? ['--allow-net'] : [];

/** Returns `{ cases, accepted }`, or throws. `timeout` is for a case that never ends. */
export function launch(target, { folder, seed = 1, scale = 1, timeout = 100_000, env }) {
  const flags = [
    '--max-old-space-size=256',
    '--no-warnings',
    permission,
    '--allow-addons',
    '--allow-fs-read=*',
    `--allow-fs-write=${folder}`,
    ...allowNet,
  ];
  const result = spawnSync(process.execPath, [...flags, child, target, seed, scale], {
    cwd: folder,
    encoding: 'utf8',
    timeout: Math.ceil(timeout * Math.max(scale, 1)),
    killSignal: 'SIGKILL',
    env: { ...process.env, ...env },
  });
  if (result.status === 0) return JSON.parse(result.stdout.trimEnd().split('\n').at(-1));
  const ends = { 13: 'a promise that never settles' };
  const end = result.error?.code ?? result.signal ?? ends[result.status] ?? result.status;
  throw new Error(`${target} with seed ${seed} ended with ${end}:\n${result.stderr}`);
}
