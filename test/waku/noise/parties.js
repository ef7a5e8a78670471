import { Pairing, WakuHandshake } from 'hagane/waku/noise';
import { filled, staticKeys } from '../../noise/parties.js';

export { filled, flipped, staticKeys } from '../../noise/parties.js';

export const patterns = ['K1K1', 'XK1', 'XX', 'XXpsk0'];
export const application = { applicationName: 'waku-noise-sessions', applicationVersion: '0.1' };

const publicKeys = staticKeys.map((pair) => pair.publicKey);
const preMessageKeys = { K1K1: publicKeys, XK1: [publicKeys[1]] };

/** Options for the initiator and the responder. */
export function optionsFor(pattern, format) {
  return staticKeys.map((staticKey, side) => ({
    pattern,
    format,
    initiator: side === 0,
    staticKey,
    preMessageKeys: preMessageKeys[pattern],
    psk: pattern === 'XXpsk0' ? filled(5) : undefined,
  }));
}

export function startParties(pattern, format) {
  return optionsFor(pattern, format).map((options) => new WakuHandshake(options));
}

/** Exchanges the remaining messages, and gives each party's channel. */
export function finish(parties, options) {
  while (!parties[0].complete) {
    const [writer, reader] = parties[0].writesNext ? parties : parties.toReversed();
    reader.step({ message: writer.step().message });
  }
  return parties.map((party) => party.finalize(options));
}

/** A random source that repeats each of these bytes in turn. */
export const sourceOf =
  (...bytes) =>
  (length) =>
    filled(bytes.shift(), length);

export function offer(extra) {
  return Pairing.offer({ ...application, shardId: '10', staticKey: staticKeys[1], ...extra });
}

export function accept({ qr, nametag }, extra) {
  return Pairing.accept({ ...application, qr, nametag, staticKey: staticKeys[0], ...extra });
}
