// Compiles the addon with node-gyp.
import { existsSync, realpathSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { addonFiles, root, tierFlags } from './project.js';
import { run, whenStale } from './step.js';

export const addonPath = 'build/Release/hagane.node';

const nodeFolder = dirname(realpathSync(process.execPath));

/** Our own node-gyp in a checkout; else the package manager's, or the one that came with Node. */
function findNodeGyp() {
  try {
    return [process.execPath, createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js')];
  } catch {
    const inNpm = 'node_modules/npm/node_modules/node-gyp/bin/node-gyp.js';
    const withNode = [join(nodeFolder, '../lib', inNpm), join(nodeFolder, inNpm)];
    const bundled = process.env.npm_config_node_gyp ?? withNode.find((path) => existsSync(path));
    return bundled ? [process.execPath, bundled] : ['node-gyp'];
  }
}

/** Headers beside the running node spare node-gyp a download. */
function localHeaders() {
  const prefix = dirname(nodeFolder);
  return existsSync(join(prefix, 'include/node/node_api.h')) ? [`--nodedir=${prefix}`] : [];
}

export function buildAddon({ afresh = false } = {}) {
  if (afresh) rmSync(join(root, 'build'), { recursive: true, force: true });
  const inputs = ['binding.gyp', ...addonFiles()];
  const settings = [process.platform, process.arch, ...tierFlags()];
  whenStale({ output: addonPath, inputs, settings }, () => {
    const command = [...findNodeGyp(), 'configure', 'build', '--jobs=max', ...localHeaders()];
    run('compiling the addon (needs a C compiler, make and Python)', command);
  });
}
