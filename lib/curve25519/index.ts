export type { BytesLike } from '../bytes/input.js';
export { ed25519, type Ed25519, type Ed25519KeyPair } from './ed25519.js';
export { x25519, type X25519, type X25519KeyPair } from './x25519.js';
