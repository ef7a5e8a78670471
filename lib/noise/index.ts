// hagane/noise: the Noise Protocol Framework, revision 34.
export { libp2pCrypto, type Libp2pCrypto } from './libp2p.js';
