export { concatBytes } from './concat.js';
export { equalBytes } from './equal.js';
export { fromHex, toHex, type HexOptions } from './hex.js';
export type { BytesLike } from './input.js';
export * as pkcs7 from './pkcs7.js';
export { randomBytes } from './random.js';
export { utf8 } from './utf8.js';
export { wipe } from './wipe.js';
