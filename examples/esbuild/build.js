// `node build.js [ENTRY]` makes out/, which runs with no node_modules.
import { cpSync } from 'node:fs';
import { build } from 'esbuild';

await build({
  entryPoints: [process.argv[2] ?? 'app.js'],
  outfile: 'out/app.mjs',
  bundle: true,
  platform: 'node',
  format: 'esm',
});

// Once bundled, hagane looks for its binaries beside the bundle.
const prebuilds = new URL('prebuilds', import.meta.resolve('hagane/package.json'));
cpSync(prebuilds, 'out/prebuilds', { recursive: true });
