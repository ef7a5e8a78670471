// `node scripts/sanitize.js [ARGUMENT...]`: builds with sanitizers, and runs Node on that addon.
import { spawnSync } from 'node:child_process';
import { buildSanitized, sanitizedEnvironment } from './sanitize/build.js';

buildSanitized();
const args = process.argv.slice(2);
if (args.length > 0) {
  const env = sanitizedEnvironment();
  process.exitCode = spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status ?? 1;
}
