// The only module that loads the addon.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { withCode } from '../errors.js';

interface Addon {
  /** 1 for each feature in use, else 0. */
  cpu: Record<string, number>;
  kernels: Record<string, string>;
  scratch: ArrayBuffer;
  // Each family's file in this folder gives its type.
  hash: unknown;
  intops: unknown;
  aead: unknown;
  curve25519: unknown;
}

const require = createRequire(import.meta.url);
const system = `${process.platform}-${process.arch}`;
/** Whether a bundler has moved this code out of the package. */
const isBundled = !import.meta.url.includes('/dist/native/addon.js');
/** The folder that holds prebuilds/. */
const home = fileURLToPath(new URL(isBundled ? '.' : '../..', import.meta.url));

/** The binaries to try, best first. */
function candidates(): string[] {
  if (isBundled) {
    const tags = process.platform === 'linux' ? ['.glibc', '.musl'] : [''];
    return tags.map((tag) => `${home}prebuilds/${system}/hagane${tag}.node`);
  }
  const best = (require('node-gyp-build') as { path(root: string): string }).path(home);
  // node-gyp-build takes Alpine for musl and every other Linux for glibc, which can be wrong.
  const other = best.replace(/\.(glibc|musl)\.node$/, (_, libc) =>
    libc === 'musl' ? '.glibc.node' : '.musl.node',
  );
  return other === best ? [best] : [best, other];
}

function buildCommand(): string {
  const folder = home.replaceAll('\\', '/');
  const project = /^(.+)\/node_modules\/hagane\/$/.exec(folder)?.[1];
  // npm knows neither a checkout nor the folders of other package managers.
  return project === undefined || /\/\.(pnpm|yarn|store|bun|deno)\//.test(folder)
    ? `node "${folder}scripts/install.js"`
    : `npm rebuild hagane --ignore-scripts=false --prefix "${project}"`;
}

function loadError(tried: string, cause: unknown): unknown {
  const remedy = isBundled
    ? [`hagane is part of a bundle. Copy its prebuilds folder into ${home}`]
    : [
        'To build it for this machine (needs a C compiler, make and Python), run:',
        `  ${buildCommand()}`,
      ];
  const lines = [
    `hagane could not load its addon on ${system} (Node ${process.version}).`,
    `Tried: ${tried}`,
    `Reason: ${(cause as Error).message.trim()}`,
    ...remedy,
  ];
  return withCode('ERR_HAGANE_LOAD', new Error(lines.join('\n'), { cause }));
}

function load(): { addon: Addon; binary: string } {
  let paths: string[];
  try {
    paths = candidates();
  } catch (cause) {
    throw loadError(`build/Release and prebuilds/${system} in ${home}`, cause);
  }
  const failures: unknown[] = [];
  for (const path of paths) {
    try {
      return { addon: require(path) as Addon, binary: path };
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code === 'ERR_HAGANE_CPU') throw cause;
      failures.push(cause);
    }
  }
  throw loadError(paths[0], failures[0]);
}

export const { addon, binary } = load();

/**
 * Memory that this thread shares with C: the cheap way across for short inputs and outputs. It holds
 * nothing between calls, no result may refer to it, and no caller's code may run while it is in use.
 */
export const scratch = new Uint8Array(addon.scratch);
