// Does nothing when a shipped binary loads. Without an install script npm would always compile.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { buildAddon } from './build/addon.js';
import { root, tierFlags } from './build/project.js';

/** Tried in a child process, because a binary for another system may crash it. */
function binaryLoads() {
  const loader = join(root, 'dist/native/addon.js');
  const env = { ...process.env, HAGANE_CPU: '' };
  return spawnSync(process.execPath, [loader], { env, stdio: 'ignore' }).status === 0;
}

const fromSource = ['true', 'hagane'].includes(process.env.npm_config_build_from_source ?? '');
if (fromSource || tierFlags().length > 0) buildAddon();
// An earlier build can look up to date and still be for another system.
else if (!binaryLoads()) buildAddon({ afresh: existsSync(join(root, 'dist')) });
