import { x25519 } from 'hagane/curve25519';
import { Handshake } from 'hagane/noise';
import PeerHandshake from 'noise-handshake';
import PeerCipher from 'noise-handshake/cipher.js';
import { describe, expect, test } from 'vitest';
import { hex, seededBytes } from '../support/bytes.js';

const [prologue, psk, payload] = [9, 32, 100].map((length) =>
  Buffer.from(seededBytes(length, length)),
);

describe.each(['NN', 'NNpsk0', 'XX', 'XXpsk0', 'IK', 'XK'])(
  '%s with noise-handshake',
  (pattern) => {
    test.each(['initiator', 'responder'])('as the %s', (role) => {
      const initiator = role === 'initiator';
      const staticKey = x25519.keyPair();
      const theirs = new PeerHandshake(
        pattern,
        !initiator,
        null,
        pattern.includes('psk') ? { psk } : {},
      );
      theirs.initialise(prologue, Buffer.from(staticKey.publicKey));
      const ours = new Handshake({
        protocol: `Noise_${pattern}_25519_ChaChaPoly_BLAKE2b`,
        initiator,
        prologue,
        staticKey,
        remoteStatic: initiator && pattern.endsWith('K') ? theirs.s.publicKey : undefined,
        psks: pattern.includes('psk') ? [psk] : [],
      });

      while (!ours.complete) {
        const read = ours.writesNext
          ? theirs.recv(Buffer.from(ours.writeMessage(payload)))
          : ours.readMessage(theirs.send(payload));
        expect(hex(read)).toBe(hex(payload));
      }
      expect(hex(ours.handshakeHash)).toBe(hex(theirs.hash));
      if (!pattern.startsWith('NN')) expect(hex(ours.remoteStatic)).toBe(hex(theirs.s.publicKey));

      const { send, receive } = ours.split();
      const [theirSend, theirReceive] = [new PeerCipher(theirs.tx), new PeerCipher(theirs.rx)];
      for (let i = 0; i < 3; i++) {
        expect(hex(theirReceive.decrypt(Buffer.from(send.encrypt(payload))))).toBe(hex(payload));
        expect(hex(receive.decrypt(theirSend.encrypt(payload)))).toBe(hex(payload));
      }
    });
  },
);
