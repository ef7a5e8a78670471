import { utf8 } from 'hagane/bytes';
import { x25519 } from 'hagane/curve25519';
import { encodePayloadV2, parsePairingQr, WakuHandshake } from 'hagane/waku/noise';
import { expect, onTestFinished, test, vi } from 'vitest';
import { hex } from '../../support/bytes.js';
import { expectError } from '../../support/errors.js';
import { accept, application, filled, flipped, offer, sourceOf, staticKeys } from './parties.js';

// @waku/noise gives this text, and the values below, for the same keys.
const qr =
  'd2FrdS1ub2lzZS1zZXNzaW9ucw==:MC4x:MTA=:rAGyIJ6GNU-4UyN7XeD0-rE8f8v0M6YcAZNpYX_s8Qs=:GuYnNrxcYaX8WeL_f0UsB_Fx5JfMYq5gVsnUP-vKTzE=';
const fixedOffer = () => offer({ random: sourceOf(7, 4, 6) });
const withField = (index, field) => qr.split(':').with(index, field).join(':');

function pass(from, to) {
  const message = from.writeMessage();
  expect(to.readMessage(message)).toEqual({ discarded: false });
  return message;
}

test.each([
  ['clean', qr],
  ['saved with a byte-order mark and CRLF', `\ufeff${qr}\r\n`],
  ['wrapped and indented', qr.replace(/.{40}/g, '$&\r\n  ')],
  ['stripped of its padding', qr.replaceAll('=', '')],
])('a pairing has its check values when the QR text is %s', (_, text) => {
  const b = fixedOffer();
  const a = accept({ qr: text, nametag: filled(6, 16) }, { random: sourceOf(8, 2) });
  const messages = [pass(a, b)];
  for (const device of [a, b]) {
    expect(device.qr).toBe(qr);
    expect(device.contentTopic).toBe(
      '/waku-noise-sessions/0.1/wakunoise/1/sessions_shard-10/proto',
    );
    expect(device.authCode).toBe('55679536');
    device.confirm();
  }
  messages.push(pass(b, a), pass(a, b));
  expect(messages.map((message) => encodePayloadV2(message).length)).toEqual([323, 339, 339]);

  const [sender, receiver] = [a.finalize(), b.finalize()];
  expect(hex(sender.handshakeHash).slice(0, 16)).toBe('099ca679b69d44cd');
  expect(receiver.remoteStatic).toEqual(staticKeys[0].publicKey);
  const message = sender.writeMessage(utf8('hi'));
  expect(hex(encodePayloadV2(message)).slice(-16)).toBe('eccb5efc30cca031');
  expect(receiver.readMessage(message).payload).toEqual(utf8('hi'));
});

test('an auth code keeps its leading zeros', () => {
  const codes = Array.from({ length: 50 }, (_, i) => {
    const a = accept({ qr, nametag: filled(6, 16) }, { random: sourceOf(8, 10 + i) });
    a.writeMessage();
    return a.authCode;
  });
  for (const code of codes) expect(code).toMatch(/^\d{8}$/);
  expect(codes.some((code) => code.startsWith('0'))).toBe(true);
});

test('neither device sends its key before its user confirms', () => {
  const b = offer();
  const a = accept(b);
  expect(b.authCode).toBeUndefined();
  expectError(() => b.confirm(), Error, 'NOISE_OUT_OF_TURN');
  expectError(() => b.writeMessage(), Error, 'NOISE_OUT_OF_TURN');
  pass(a, b);
  for (const [from, to] of [
    [b, a],
    [a, b],
  ]) {
    expectError(() => from.writeMessage(), Error, 'NOISE_UNCONFIRMED');
    expectError(() => from.finalize(), Error, 'NOISE_OUT_OF_TURN');
    from.confirm();
    pass(from, to);
  }
  expect([a.complete, b.complete]).toEqual([true, true]);
  expectError(() => a.writeMessage(), Error, 'NOISE_OUT_OF_TURN');
});

test('foreign, forged and echoed messages are discarded at every step', () => {
  const b = offer();
  const a = accept(b);
  const foreign = accept(offer()).writeMessage();
  for (const [from, to] of [
    [a, b],
    [b, a],
    [a, b],
  ]) {
    if (from.authCode) from.confirm();
    const message = from.writeMessage();
    const reasons = [
      from.readMessage(message),
      to.readMessage(foreign),
      to.readMessage({ ...message, protocolId: 12 }),
      to.readMessage({ ...message, keys: [] }),
      to.readMessage({ ...message, body: flipped(message.body, 0) }),
    ].map((result) => result.discarded && result.reason);
    expect(reasons).toEqual(['nametag', 'nametag', 'protocol-id', 'malformed', 'authentication']);
    expect(to.readMessage(message).discarded).toBe(false);
    expect(to.readMessage(message).discarded).toBe(true);
  }
  expect(a.finalize().handshakeHash).toEqual(b.finalize().handshakeHash);
});

/** A device that follows the handshake but not the pairing. */
function impostor(text, extra) {
  const preMessageKeys = [parsePairingQr(text).ephemeralKey];
  const staticKey = x25519.keyPair();
  return new WakuHandshake({
    pattern: 'WakuPairing',
    prologue: utf8(text),
    preMessageKeys,
    staticKey,
    ...extra,
  });
}

test("the scanning device stops before its key if the other's commitment fails", () => {
  const nametag = filled(6, 16);
  const a = accept({ qr, nametag });
  const b = impostor(qr, { ephemeralKey: x25519.keyPair(filled(4)) });
  b.step({ message: a.writeMessage(), nametag });
  a.confirm();
  expectError(
    () => a.readMessage(b.step({ payload: filled(7) }).message),
    Error,
    'NOISE_COMMITMENT',
  );
  expectError(() => a.writeMessage(), Error, 'CLEARED');
});

test("the showing device gives no channel if the other's commitment fails", () => {
  const b = offer();
  const a = impostor(b.qr, { initiator: true });
  b.readMessage(a.step({ payload: filled(9), nametag: b.nametag }).message);
  b.confirm();
  a.step({ message: b.writeMessage() });
  expectError(
    () => b.readMessage(a.step({ payload: filled(8) }).message),
    Error,
    'NOISE_COMMITMENT',
  );
  expectError(() => b.finalize(), Error, 'CLEARED');
});

test('a short commitment or an invalid key ends the pairing', () => {
  const [first, second] = [offer(), offer()];
  const { message } = impostor(first.qr, { initiator: true }).step({ nametag: first.nametag });
  expectError(() => first.readMessage(message), Error, 'NOISE_COMMITMENT');
  const genuine = accept(second).writeMessage();
  expectError(() => second.readMessage({ ...genuine, keys: [filled(0)] }), Error, 'SMALL_ORDER');
  expectError(() => second.readMessage(genuine), Error, 'CLEARED');
});

test('an offer expires, but not while its user compares the codes', () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const [taken, late] = [offer(), offer({ expiresIn: 30_000 })];
  vi.setSystemTime(Date.now() + 30_001);
  expectError(() => late.readMessage(accept(late).writeMessage()), Error, 'NOISE_TIMEOUT');
  const a = accept(taken);
  pass(a, taken);
  vi.setSystemTime(Date.now() + 600_000);
  for (const device of [a, taken]) device.confirm();
  pass(taken, a);
  pass(a, taken);
});

test("another application's code is refused", () => {
  for (const field of Object.keys(application)) {
    expectError(() => accept(offer(), { [field]: 'other' }), Error, 'NOISE_QR', field);
  }
});

test('labels may be any text that fits a content topic', () => {
  const applicationName = 'é:😀 app';
  expect(parsePairingQr(offer({ applicationName }).qr).applicationName).toBe(applicationName);
  for (const shardId of ['', 'a/b', '\ud800', 'x'.repeat(513)]) {
    expectError(() => offer({ shardId }), Error, 'NOISE_QR', /shardId/);
  }
  expectError(() => offer({ staticKey: undefined }), TypeError, 'INVALID_TYPE');
});

test.each([
  ['', /5 fields/],
  [`${qr}:`, /5 fields/],
  [withField(0, '*'), /applicationName must be readable base64/],
  [withField(1, '_w=='), /applicationVersion/],
  [withField(2, ''), /shardId/],
  [withField(3, 'AAAA'), /ephemeralKey must be 32 bytes/],
  [qr.slice(0, -8), /commitment/],
  [qr.padEnd(4297), /at most 4296/],
])('malformed QR text %# is refused', (text, cause) => {
  expectError(() => parsePairingQr(text), Error, 'NOISE_QR', cause);
});
