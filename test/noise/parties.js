import { x25519 } from 'hagane/curve25519';
import { Handshake } from 'hagane/noise';

export const protocolOf = (pattern, suite = 'ChaChaPoly_SHA256') =>
  `Noise_${pattern}_25519_${suite}`;
export const filled = (byte, length = 32) => new Uint8Array(length).fill(byte);
export const staticKeys = [x25519.keyPair(filled(1)), x25519.keyPair(filled(3))];

/** Options for the initiator and the responder, with the keys that the pattern's name calls for. */
export function optionsFor(pattern, suite) {
  const letters = pattern.match(/[NKXI]/g);
  const known = [letters[0] === 'K', letters.length === 1 || letters[1] === 'K'];
  const psks = (pattern.match(/psk/g) ?? []).map((_, i) => filled(5 + i));
  return [0, 1].map((side) => ({
    protocol: protocolOf(pattern, suite),
    initiator: side === 0,
    staticKey: staticKeys[side],
    remoteStatic: known[1 - side] ? staticKeys[1 - side].publicKey : undefined,
    psks,
  }));
}

export function startParties(pattern, suite, extras = []) {
  return optionsFor(pattern, suite).map(
    (options, i) => new Handshake({ ...options, ...extras[i] }),
  );
}

/** Exchanges the remaining messages, and gives each party's cipher states. */
export function finish(parties) {
  while (!parties[0].complete) {
    const [writer, reader] = parties[0].writesNext ? parties : parties.toReversed();
    reader.readMessage(writer.writeMessage());
  }
  return parties.map((party) => party.split());
}

/** A copy with one bit changed. */
export const flipped = (bytes, at) => bytes.map((byte, i) => (i === at ? byte ^ 1 : byte));
