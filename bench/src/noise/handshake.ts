// One XX handshake, both sides, from long-term keys to the channel's keys.
import { createRequire } from 'node:module';
import { x25519 } from 'hagane/curve25519';
import { Handshake } from 'hagane/noise';
import type { Case } from '../race.js';

interface PeerHandshake {
  initialise(prologue: Buffer): void;
  send(): Buffer;
  recv(message: Buffer): Buffer;
  rs: Uint8Array;
}

type PeerConstructor = new (
  pattern: string,
  initiator: boolean,
  staticKey: { publicKey: Buffer; secretKey: Buffer },
) => PeerHandshake;

const Peer = createRequire(import.meta.url)('noise-handshake') as PeerConstructor;

/** The only suite that noise-handshake has. */
const protocol = 'Noise_XX_25519_ChaChaPoly_BLAKE2b';
const prologue = Buffer.alloc(0);
const keys = [x25519.keyPair(), x25519.keyPair()];
const peerKeys = keys.map(({ publicKey, secretKey }) => ({
  publicKey: Buffer.from(publicKey),
  secretKey: Buffer.from(secretKey),
}));

function ours(): Uint8Array | undefined {
  const a = new Handshake({ protocol, initiator: true, staticKey: keys[0] });
  const b = new Handshake({ protocol, staticKey: keys[1] });
  b.readMessage(a.writeMessage());
  a.readMessage(b.writeMessage());
  b.readMessage(a.writeMessage());
  a.split();
  b.split();
  return b.remoteStatic;
}

function theirs(): Uint8Array {
  const a = new Peer('XX', true, peerKeys[0]);
  const b = new Peer('XX', false, peerKeys[1]);
  a.initialise(prologue);
  b.initialise(prologue);
  b.recv(a.send());
  a.recv(b.send());
  b.recv(a.send());
  return b.rs;
}

/** Each gives the initiator's key as the responder learnt it. */
export const handshakeCase: Case = {
  name: 'noise handshake XX',
  ours: { name: 'hagane', run: ours },
  peers: [{ name: 'noise-handshake', run: theirs }],
};

/** A race has only some hundred handshakes, after which V8 would still be compiling both rivals. */
export function warmUpHandshakes(): void {
  for (let i = 0; i < 3000; i++) {
    ours();
    theirs();
  }
}
