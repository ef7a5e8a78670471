// hagane/noise: the Noise Protocol Framework, revision 34.
export type { BytesLike } from '../bytes/input.js';
export type { CipherState } from './cipher-state.js';
export type { CipherStates } from './handshake-state.js';
export { Handshake, type HandshakeOptions } from './handshake.js';
export { libp2pCrypto, type Libp2pCrypto } from './libp2p.js';
export { secureSocket, type SecureSocketOptions } from './socket/secure-socket.js';
export type { SecureSocket } from './socket/stream.js';
