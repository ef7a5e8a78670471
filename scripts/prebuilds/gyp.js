// Builds a Linux target with prebuildify, in a copy of the sources so that build/ is left alone.
import { cpSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { root } from '../build/project.js';
import { run } from '../build/step.js';
import { cleanEnvironment, toolchainFor } from './toolchain.js';
import { npmTool } from './tools.js';

/** @import { Target } from './targets.js' */

const sources = ['binding.gyp', 'package.json', 'native/addon', 'native/core', 'scripts/build'];

/**
 * Compiles 128-bit division alone. Left to itself, zig links all of its run-time library to get that,
 * and a memset that writes one byte at a time then takes the place of the C library's.
 * @param {Target} target
 * @param {string} folder
 */
function compileDivision(target, folder) {
  const { zig, runtimeSources } = toolchainFor(target);
  const flags = [
    '-target',
    `${target.triple.split('-')[0]}-linux-none`,
    '-OReleaseFast',
    '-fPIC',
    '-fstrip',
  ];
  const command = [zig, 'build-obj', ...flags, join(runtimeSources, 'udivti3.zig')];
  run(`preparing ${target.name}`, command, { cwd: folder, env: cleanEnvironment });
  return 'udivti3.o';
}

/**
 * Returns the path of the binary.
 * @param {Target} target
 * @param {string} folder
 */
export function buildWithGyp(target, folder) {
  for (const path of sources) cpSync(join(root, path), join(folder, path), { recursive: true });
  const prebuildify = join(npmTool('prebuildify@6.0.1'), 'bin.js');
  const options = [
    '--napi',
    `--target=${process.versions.node}`,
    `--platform=${target.platform}`,
    `--arch=${target.arch}`,
    `--tag-libc=${String(target.libc)}`,
    `--node-gyp=${join(root, 'node_modules/.bin/node-gyp')}`,
  ];
  const { cc } = toolchainFor(target);
  const env = {
    ...cleanEnvironment,
    // By way of PATH, because make would split a path at its spaces.
    PATH: [dirname(cc), process.env.PATH].join(delimiter),
    CC: basename(cc),
    LINK: basename(cc),
    LDFLAGS: [...target.linkFlags, `../${compileDivision(target, folder)}`].join(' '),
    JOBS: String(availableParallelism()),
    npm_config_nodedir: join(root, 'native/prebuild'),
  };
  run(`building ${target.name}`, [process.execPath, prebuildify, ...options], { cwd: folder, env });
  return join(folder, target.binary);
}
