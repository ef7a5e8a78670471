// The platforms that get a prebuilt binary, and the compiler and every flag for each.

/** The Python package that holds zig, whose `zig cc` is clang 20. */
export const zigPackage = 'ziglang==0.15.2';
export const headersPackage = 'node-api-headers@1.9.0';

const commonFlags = [
  '-std=c11',
  '-O3',
  '-g0',
  '-fPIC',
  '-fvisibility=hidden',
  // The kernels need every register.
  '-fomit-frame-pointer',
  '-DNAPI_VERSION=8',
  '-DBUILDING_NODE_EXTENSION',
];

// The oldest CPU of each kind. zig turns off each feature that is not named, and a kernel's target
// attribute does not turn 512-bit registers back on. Alone, evex512 allows no instruction.
const cpuFlags = { x64: ['-mcpu=x86_64+evex512'], arm64: ['-mcpu=baseline'] };

/** The oldest macOS for each processor, and Apple's name for that. */
export const macOS = {
  x64: { version: '10.15', arch: 'x86_64' },
  arm64: { version: '11.0', arch: 'arm64' },
};

const linkFlags = {
  linux: ['-s', '-Wl,--gc-sections'],
  // For ld64.lld, since zig's own linker exports two names for the file's header.
  darwin: [
    '-x',
    '-dead_strip',
    '-undefined',
    'dynamic_lookup',
    '-install_name',
    '@rpath/hagane.node',
    '-lSystem',
  ],
  win32: ['-s'],
};

/**
 * @typedef {object} Target
 * @property {string} name
 * @property {keyof typeof linkFlags} platform
 * @property {keyof typeof cpuFlags} arch
 * @property {'glibc' | 'musl'} [libc]
 * @property {string} triple
 * @property {string} binary its path from the project's root
 * @property {string[]} compileFlags
 * @property {string[]} linkFlags
 */

/**
 * Where node-gyp-build looks for a platform's binary.
 * @param {{ platform: string, arch: string, libc?: string }} system
 */
export function binaryPath({ platform, arch, libc }) {
  return `prebuilds/${platform}-${arch}/hagane${libc ? `.${libc}` : ''}.node`;
}

/**
 * @param {string} triple
 * @param {Pick<Target, 'platform' | 'arch' | 'libc'>} system
 * @returns {Target}
 */
function target(triple, system) {
  const { platform, arch, libc } = system;
  return {
    ...system,
    triple,
    name: [platform, arch, libc].filter(Boolean).join('-'),
    binary: binaryPath(system),
    compileFlags: [`--target=${triple}`, ...cpuFlags[arch], ...commonFlags],
    linkFlags: linkFlags[platform],
  };
}

export const targets = [
  target('x86_64-linux-gnu.2.17', { platform: 'linux', arch: 'x64', libc: 'glibc' }),
  target('x86_64-linux-musl', { platform: 'linux', arch: 'x64', libc: 'musl' }),
  target('aarch64-linux-gnu.2.17', { platform: 'linux', arch: 'arm64', libc: 'glibc' }),
  target('aarch64-linux-musl', { platform: 'linux', arch: 'arm64', libc: 'musl' }),
  target(`x86_64-macos.${macOS.x64.version}`, { platform: 'darwin', arch: 'x64' }),
  target(`aarch64-macos.${macOS.arm64.version}`, { platform: 'darwin', arch: 'arm64' }),
  target('x86_64-windows-gnu', { platform: 'win32', arch: 'x64' }),
  target('aarch64-windows-gnu', { platform: 'win32', arch: 'arm64' }),
];
