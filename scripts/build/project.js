// Where things are. These scripts run before TypeScript is installed, so their types are JSDoc.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Every file below a folder of the project, relative to the root, sorted, with forward slashes.
 * @param {string} folder
 * @returns {string[]}
 */
export function filesIn(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      return entry.isDirectory() ? filesIn(path) : [path];
    })
    .sort();
}

export function addonFiles() {
  return [...filesIn('native/core'), ...filesIn('native/addon')];
}

/** The tier flags that the environment turns on. */
export function tierFlags() {
  return ['HAGANE_NO_INTRINSICS', 'HAGANE_NO_INLINE_ASM', 'HAGANE_NO_INLINE_C'].filter(
    (name) => !['', '0', 'false'].includes((process.env[name] ?? '').toLowerCase()),
  );
}
