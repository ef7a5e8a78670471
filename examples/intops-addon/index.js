import { createRequire } from 'node:module';

/** `mulmod(a, b, m)` gives `a * b % m`, for bigints below 2^64. */
export const mulmod = createRequire(import.meta.url)('./build/Release/mulmod.node');
