// `node scripts/sanitize.js [ARGUMENT...]`: builds with sanitizers, and runs Node on that addon.
import { handOver } from './build/step.js';
import { buildSanitized, sanitizedEnvironment } from './sanitize/build.js';

buildSanitized();
const args = process.argv.slice(2);
if (args.length > 0) handOver(args, { cwd: process.cwd(), env: sanitizedEnvironment() });
