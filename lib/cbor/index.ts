export { decodeStream, type DecodeStreamOptions } from './decode-stream.js';
export { decode } from './decode.js';
export { encode, type EncodeOptions } from './encode.js';
export { CborSimple, CborTag } from './items.js';
export type { DecodeOptions } from './read/limits.js';
export { CborWriter, type CborWritable } from './write/writer.js';
