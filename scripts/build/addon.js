// Compiles the addon with node-gyp.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { addonFiles, tierFlags } from './project.js';
import { run, whenStale } from './step.js';

export const addonPath = 'build/Release/hagane.node';

/** Our own node-gyp in a checkout, and the package manager's in an installed package. */
function findNodeGyp() {
  try {
    return [process.execPath, createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js')];
  } catch {
    const bundled = process.env.npm_config_node_gyp;
    return bundled ? [process.execPath, bundled] : ['node-gyp'];
  }
}

/** Headers beside the running node spare node-gyp a download. */
function localHeaders() {
  const prefix = dirname(dirname(realpathSync(process.execPath)));
  return existsSync(join(prefix, 'include/node/node_api.h')) ? [`--nodedir=${prefix}`] : [];
}

export function buildAddon() {
  const inputs = ['binding.gyp', ...addonFiles()];
  const settings = [process.platform, process.arch, ...tierFlags()];
  whenStale({ output: addonPath, inputs, settings }, () => {
    const command = [...findNodeGyp(), 'configure', 'build', '--jobs=max', ...localHeaders()];
    run('compiling the addon (needs a C compiler, make and Python)', command);
  });
}
