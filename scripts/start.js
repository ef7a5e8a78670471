// `npm start -- ARGS` is `hagane ARGS`, built first if need be.
import { setUpCheckout } from './build/checkout.js';

setUpCheckout();
// npm moves to the package's folder, but file names are relative to where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
await import(new URL('../dist/cli/main.js', import.meta.url).href);
