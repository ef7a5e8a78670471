export { decode, decodeTable } from './decode.js';
export { encode, encodeMime, encodeText } from './encode.js';
