// Node takes about a millisecond to load any module, and hagane/digest has twenty. This joins them
// in dist/digest/bundle.js, and leaves each file of dist/digest exporting its names from there.
import { join } from 'node:path';
import { build } from 'rolldown';
import { filesIn, root } from './build/project.js';

await build({
  cwd: root,
  input: filesIn('dist/digest').filter((file) => file.endsWith('.js')),
  // The loader has to stay one module. The other helpers hold no state, so a copy does no harm.
  external: [/^node:/, /\/addon\.js$/],
  platform: 'node',
  treeshake: false,
  preserveEntrySignatures: 'strict',
  output: {
    dir: join(root, 'dist/digest'),
    chunkFileNames: '[name].js',
    minifyInternalExports: false,
    codeSplitting: { groups: [{ name: 'bundle' }] },
  },
});
