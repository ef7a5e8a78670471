// `npm start -- ARGS` is `hagane ARGS`, built first if need be.
import { setUpCheckout } from './build/checkout.js';

setUpCheckout();
// npm moves to the package's folder, but file names are relative to where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');

// A signal sent to npm alone kills the shell between us, and would leave a node running.
const parent = process.ppid;
const watch = setInterval(() => {
  if (process.ppid === parent) return;
  clearInterval(watch);
  process.kill(process.pid, 'SIGTERM');
}, 250).unref();

await import(new URL('../dist/cli/main.js', import.meta.url).href);
