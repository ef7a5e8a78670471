// hagane/waku/noise: Noise over Waku messages (35/WAKU2-NOISE), and device pairing. No I/O.
export type { ChannelOptions, Discarded, ReadResult, WakuChannel } from './channel.js';
export {
  WakuHandshake,
  type StepOptions,
  type StepResult,
  type WakuHandshakeOptions,
} from './handshake.js';
export type { RandomSource } from './keys.js';
export { fromWakuMessage, toWakuMessage } from './message.js';
export { Pairing, type AcceptOptions, type OfferOptions } from './pairing.js';
export type { CustomPattern, PatternName } from './patterns.js';
export {
  decodePayloadV2,
  encodePayloadV2,
  type FormatOptions,
  type PayloadFormat,
  type PayloadV2,
} from './payload.js';
export { parsePairingQr, type PairingQr } from './qr.js';
export { openPayloadV2, sealPayloadV2, type SealOptions } from './standalone.js';
