// Does nothing when a shipped binary loads. Without an install script npm would always compile.
import { spawnSync } from 'node:child_process';
import { buildAddon } from './build/addon.js';
import { root, tierFlags } from './build/project.js';

/** Tried in a child process, because a binary for another system may crash it. */
function binaryLoads() {
  const script = "require('node-gyp-build')(process.cwd())";
  const args = ['--input-type=commonjs', '-e', script];
  return spawnSync(process.execPath, args, { cwd: root, stdio: 'ignore' }).status === 0;
}

const fromSource = ['true', 'hagane'].includes(process.env.npm_config_build_from_source ?? '');
if (fromSource || tierFlags().length > 0 || !binaryLoads()) buildAddon();
