import { addon, binary } from './native/addon.js';
import { version } from './version.js';

/** What `info()` returns. */
export interface Info {
  version: string;
  /** The path of the loaded addon. */
  binary: string;
  /** The CPU features in use, after `HAGANE_CPU`. */
  cpu: string[];
  /** The kernel chosen for each algorithm. */
  kernels: Record<string, string>;
}

/** What runs on this machine. */
export function info(): Info {
  const cpu = Object.keys(addon.cpu).filter((feature) => addon.cpu[feature] === 1);
  return { version, binary, cpu, kernels: { ...addon.kernels } };
}
