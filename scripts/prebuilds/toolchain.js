// Wraps zig as one program for each job, since make and CMake want a path with no arguments.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/project.js';
import { headersPackage, zigPackage } from './targets.js';
import { npmTool, pipTool } from './tools.js';

/** @import { Target } from './targets.js' */

/** @param {string} word */
const quote = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** Without the caller's CFLAGS, HAGANE_NO_* or npm settings, any of which would change the bytes. */
export const cleanEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => /^(PATH|HOME|TMPDIR|PYTHON)$/.test(name)),
);

/** @param {Target} target */
export function toolchainFor(target) {
  const zigFolder = join(pipTool(zigPackage), 'ziglang');
  const headers = join(npmTool(headersPackage), 'include');
  const cache = quote(join(root, '.cache/zig'));
  const folder = join(root, '.cache/prebuilds', target.name, 'toolchain');
  mkdirSync(folder, { recursive: true });

  /**
   * @param {string} name
   * @param {string[]} args
   */
  function wrapper(name, args) {
    const lines = [
      '#!/bin/sh',
      `export ZIG_GLOBAL_CACHE_DIR=${cache} ZIG_LOCAL_CACHE_DIR=${cache}`,
      `exec ${[join(zigFolder, 'zig'), ...args].map(quote).join(' ')} "$@"\n`,
    ];
    writeFileSync(join(folder, name), lines.join('\n'), { mode: 0o755 });
    return join(folder, name);
  }

  return {
    headers,
    runtimeSources: join(zigFolder, 'lib/compiler_rt'),
    macOSLibraries: join(zigFolder, 'lib/libc/darwin'),
    zig: wrapper('zig', []),
    cc: wrapper('zig-cc', ['cc', ...target.compileFlags, '-isystem', headers]),
    ar: wrapper('zig-ar', ['ar']),
    ranlib: wrapper('zig-ranlib', ['ranlib']),
  };
}
