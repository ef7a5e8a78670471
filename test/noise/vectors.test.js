import { x25519 } from 'hagane/curve25519';
import { Handshake } from 'hagane/noise';
import { expect, test } from 'vitest';
import { hex, unhex } from '../support/bytes.js';
import { describeVectors, readVectors } from '../support/vectors.js';

function start(vector, side) {
  const bytes = (name) => vector[`${side}_${name}`] && unhex(vector[`${side}_${name}`]);
  const pair = (name) => bytes(name) && x25519.keyPair(bytes(name));
  return new Handshake({
    protocol: vector.protocol_name,
    initiator: side === 'init',
    prologue: bytes('prologue'),
    staticKey: pair('static'),
    ephemeralKey: pair('ephemeral'),
    remoteStatic: bytes('remote_static'),
    psks: vector[`${side}_psks`]?.map(unhex),
  });
}

function replay(vector) {
  const name = vector.protocol_name;
  const parties = [start(vector, 'init'), start(vector, 'resp')];
  const oneWay = /^Noise_[NKX](psk|_)/.test(name);
  let ciphers;
  vector.messages.forEach(({ payload, ciphertext }, i) => {
    const from = oneWay ? 0 : i % 2;
    if (parties[0].complete) ciphers ??= parties.map((party) => party.split());
    const written = ciphers
      ? ciphers[from].send.encrypt(unhex(payload))
      : parties[from].writeMessage(unhex(payload));
    expect(hex(written), name).toBe(ciphertext);
    const read = ciphers
      ? ciphers[1 - from].receive.decrypt(written)
      : parties[1 - from].readMessage(written);
    expect(hex(read), name).toBe(payload);
  });
  const hashes = parties.map((party) => party.complete && hex(party.handshakeHash));
  expect(hashes, name).toEqual(
    Array(2).fill(vector.handshake_hash ?? hex(parties[0].handshakeHash)),
  );
}

describeVectors('Noise vectors', () => {
  test.each([
    ['cacophony', 472],
    ['snow', 408],
  ])("%s's %i cases on Curve25519", (file, count) => {
    const { vectors } = JSON.parse(readVectors(`noise/${file}.json`));
    const cases = vectors.filter((vector) => vector.protocol_name.includes('_25519_'));
    expect(cases).toHaveLength(count);
    cases.forEach(replay);
  });
});
