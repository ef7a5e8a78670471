// Builds a macOS or Windows target with CMake: node-gyp reaches these only from their own systems.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { filesIn, root } from '../build/project.js';
import { run } from '../build/step.js';
import { macOS } from './targets.js';
import { cleanEnvironment, toolchainFor } from './toolchain.js';

/** @typedef {Record<'js_native_api_symbols' | 'node_api_symbols', string[]>} Symbols */

/**
 * The functions of Node-API 8 that the addon names.
 * @param {string} headers
 */
function nodeApiCalls(headers) {
  const { v8 } = /** @type {{ v8: Symbols }} */ (createRequire(`${headers}/`)('../symbols.js'));
  const glue = filesIn('native/addon').map((file) => readFileSync(join(root, file), 'utf8'));
  const words = new Set(glue.join('\n').match(/\w+/g));
  return [...v8.js_native_api_symbols, ...v8.node_api_symbols].filter((name) => words.has(name));
}

/**
 * CMake's rule for linking a macOS library.
 * @param {import('./targets.js').Target} target
 * @param {string} libraries the folder that describes libSystem
 */
function macOSLinkRule(target, libraries) {
  const linker = ['ld64.lld-19', 'ld64.lld'].find((name) => !spawnSync(name, ['--version']).error);
  if (linker === undefined) {
    console.error(`hagane: ${target.name} needs LLVM's ld64.lld, which Debian has in lld-19`);
    process.exit(1);
  }
  const { arch, version } = macOS[target.arch];
  const system = `-arch ${arch} -platform_version macos ${version} ${version} -L"${libraries}"`;
  return `${linker} -dylib ${system} <LINK_FLAGS> <OBJECTS> <LINK_LIBRARIES> -o <TARGET>`;
}

/**
 * Returns the path of the binary.
 * @param {import('./targets.js').Target} target
 * @param {string} folder
 */
export function buildWithCMake(target, folder) {
  const { cc, ar, ranlib, headers, macOSLibraries } = toolchainFor(target);
  const settings = {
    // CMake is kept from learning the system and the compiler, so it adds no flags of its own.
    CMAKE_SYSTEM_NAME: 'Generic',
    CMAKE_C_COMPILER_ID_RUN: 'ON',
    CMAKE_C_COMPILER_FORCED: 'ON',
    CMAKE_C_COMPILER: cc,
    CMAKE_AR: ar,
    CMAKE_RANLIB: ranlib,
    CMAKE_EXE_LINKER_FLAGS: target.linkFlags.join(' '),
    NODE_INCLUDE_DIR: headers,
    NODE_API_CALLS: nodeApiCalls(headers).join(';'),
    PREBUILD_PLATFORM: target.platform,
    ...(target.platform === 'darwin' && { MACOS_LINK_RULE: macOSLinkRule(target, macOSLibraries) }),
  };
  const definitions = Object.entries(settings).map(([name, value]) => `-D${name}=${value}`);
  const configure = ['cmake', '-S', 'native/prebuild', '-B', folder, '-G', 'Ninja', ...definitions];
  const options = { env: cleanEnvironment };
  run(`configuring ${target.name} (needs CMake and Ninja)`, configure, options);
  run(`building ${target.name}`, ['cmake', '--build', folder, '--target', 'addon'], options);
  return join(folder, 'hagane.node');
}
