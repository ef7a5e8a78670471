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
const packageRoot = fileURLToPath(new URL('../..', import.meta.url));

function loadError(tried: string, cause: unknown): unknown {
  const { code, message } = cause as NodeJS.ErrnoException;
  if (code === 'ERR_HAGANE_CPU') return cause;
  const lines = [
    `hagane could not load its addon on ${process.platform}-${process.arch} (Node ${process.version}).`,
    `Tried: ${tried}`,
    `Reason: ${message.trim()}`,
    'To build it for this machine (needs a C compiler, make and Python), run:',
    '  npm rebuild hagane --ignore-scripts=false',
  ];
  return withCode('ERR_HAGANE_LOAD', new Error(lines.join('\n'), { cause }));
}

function load(): { addon: Addon; binary: string } {
  let path = `build/Release and prebuilds/${process.platform}-${process.arch} in ${packageRoot}`;
  try {
    path = (require('node-gyp-build') as { path(root: string): string }).path(packageRoot);
    return { addon: require(path) as Addon, binary: path };
  } catch (cause) {
    throw loadError(path, cause);
  }
}

export const { addon, binary } = load();

/**
 * Memory that this thread shares with C: the cheap way across for short inputs and outputs. It holds
 * nothing between calls, no result may refer to it, and no caller's code may run while it is in use.
 */
export const scratch = new Uint8Array(addon.scratch);
