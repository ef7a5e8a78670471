import { inspect } from 'node:util';
import { ed25519, x25519 } from 'hagane/curve25519';
import { Handshake } from 'hagane/noise';
import { describe, expect, test } from 'vitest';
import { detachedBytes, hex, seededBytes } from '../support/bytes.js';
import { expectError } from '../support/errors.js';
import {
  filled,
  finish,
  flipped,
  optionsFor,
  protocolOf,
  startParties,
  staticKeys,
} from './parties.js';

const twoWay = ['N', 'K', 'K1', 'X', 'X1', 'I', 'I1'].flatMap((first) =>
  ['N', 'K', 'K1', 'X', 'X1'].map((second) => first + second),
);
const hello = seededBytes(5);

function expectChannel([initiator, responder]) {
  expect(responder.receive.decrypt(initiator.send.encrypt(hello))).toEqual(hello);
  expect(initiator.receive.decrypt(responder.send.encrypt(hello))).toEqual(hello);
}

const create = (options) => () => new Handshake({ ...optionsFor('XX')[0], ...options });

describe('patterns', () => {
  test.each([...twoWay, 'XXpsk0', 'XXpsk0+psk1+psk3'])('%s gives a channel', (pattern) => {
    const parties = startParties(pattern);
    expectChannel(finish(parties));
    expect(parties[0].handshakeHash).toEqual(parties[1].handshakeHash);
    pattern.match(/[NKXI]/g).forEach((letter, side) => {
      const expected = letter === 'N' ? undefined : staticKeys[side].publicKey;
      expect(parties[1 - side].remoteStatic).toEqual(expected);
    });
  });

  test.each(['N', 'K', 'X', 'Xpsk1'])('%s gives one direction only', (pattern) => {
    const [sender, recipient] = finish(startParties(pattern));
    expect(recipient.receive.decrypt(sender.send.encrypt(hello))).toEqual(hello);
    expectError(() => recipient.send.encrypt(hello), Error, 'NOISE_OUT_OF_TURN', /one-way/);
    expectError(() => sender.receive.decrypt(filled(0)), Error, 'NOISE_OUT_OF_TURN');
  });

  test.each([
    ['IK', '<- s ... -> e, es, s, ss; <- e, ee, se'],
    ['IK', '\ufeffIK:\r\n  <- s\r\n  ...\r\n  -> e, es, s, ss\r\n  <- e, ee, se\r\n'],
    ['NNpsk0', '-> psk, e <- e, ee'],
    ['NNpsk0', '-> e <- e, ee'],
  ])('%s written out as %j talks to the built-in one', (name, pattern) => {
    expectChannel(finish(startParties(name, undefined, [{ pattern }])));
  });

  test.each(['', 'psk0'])('a custom pattern may have an ephemeral pre-message (%s)', (modifier) => {
    const ephemeralKey = x25519.keyPair();
    const common = {
      protocol: protocolOf(`Shown${modifier}`),
      pattern: '<- e ... -> e, ee',
      psks: modifier ? [filled(5)] : [],
    };
    const start = () =>
      new Handshake({ ...common, initiator: true, remoteEphemeral: ephemeralKey.publicKey });
    expectError(() => new Handshake(common), TypeError, 'NOISE_MISSING_KEY', /ephemeralKey/);
    expectChannel(finish([start(), new Handshake({ ...common, ephemeralKey })]));
  });

  test.each([
    ['', /alternate/],
    ['e, ee', /begin with/],
    ['-> e; <- e, xx', /"xx"/],
    ['<- e; -> e, ee', /alternate/],
    ['-> e; -> s', /alternate/],
    ['-> s, e ... -> ee', /pre-message/],
    ['<- s; -> s ... -> e, es', /-> first/],
    ['<- s ... -> e ... <- e', /one "\.\.\."/],
    ['-> e, es', /es without/],
    ['-> e, e; <- e, ee', /second e/],
    ['-> e; <- e, ee, ee', /second ee/],
    ['-> e; <- e', /neither/],
    ['-> s; <- s ... -> e, ss', /after ss only with es/],
    ['<- s ... -> e, es; <- e', /responder may encrypt after es/],
    ['-> psk, s, e; <- e, ee', /after psk/],
  ])('the pattern %j is refused', (pattern, cause) => {
    expectError(create({ pattern }), RangeError, 'NOISE_PATTERN', cause);
  });

  test.each([
    ['XX', /name like/],
    ['Noise_XY_25519_ChaChaPoly_SHA256', /pattern must be one of N, K, X/],
    ['Noise_constructor_25519_ChaChaPoly_SHA256', /pattern/],
    ['Noise_XXpsk4_25519_ChaChaPoly_SHA256', /psk0 to psk3/],
    ['Noise_XXpsk0+_25519_ChaChaPoly_SHA256', /modifiers/],
    ['Noise_XXfallback_25519_ChaChaPoly_SHA256', /"fallback"/],
    ['Noise_XX_448_ChaChaPoly_SHA256', /curve/],
    ['Noise_XX_25519_AES_SHA256', /cipher/],
    ['Noise_XX_25519_ChaChaPoly_MD5', /hash/],
  ])('the name %s is refused', (protocol, cause) => {
    expectError(create({ protocol }), RangeError, 'NOISE_PROTOCOL', cause);
  });

  test('names and patterns have a length limit', () => {
    expectError(create({ protocol: 'N'.repeat(256) }), RangeError, 'INVALID_LENGTH');
    expectError(create({ pattern: ' '.repeat(1025) }), RangeError, 'INVALID_LENGTH');
  });
});

describe('keys', () => {
  test.each([
    ['XX', 0, 'staticKey'],
    ['NK', 1, 'staticKey'],
    ['IK', 0, 'remoteStatic'],
    ['KN', 1, 'remoteStatic'],
    ['NNpsk2', 1, 'psks'],
  ])('%s, side %i, is refused at construction without %s', (pattern, side, option) => {
    const options = { ...optionsFor(pattern)[side], [option]: undefined };
    expectError(() => new Handshake(options), TypeError, 'NOISE_MISSING_KEY', option);
  });

  test('a key that would authenticate nothing is refused', () => {
    expectError(create({ psks: [filled(5)] }), TypeError, 'NOISE_UNUSED_KEY');
    const anonymous = { protocol: protocolOf('XN'), remoteStatic: staticKeys[1].publicKey };
    expectError(create(anonymous), TypeError, 'NOISE_UNUSED_KEY');
    expect(create({ remoteKey: filled(9) })).toThrow(/remoteKey/);
  });

  test('wrong types and sizes are refused', () => {
    expectError(() => new Handshake(), TypeError, 'INVALID_TYPE', /protocol/);
    expectError(create({ staticKey: ed25519.keyPair() }), TypeError, 'INVALID_TYPE');
    expectError(create({ staticKey: filled(1) }), TypeError, 'INVALID_TYPE');
    expectError(create({ initiator: 'yes' }), TypeError, 'INVALID_TYPE');
    expectError(create({ prologue: 'text' }), TypeError, 'INVALID_TYPE');
    expectError(create({ prologue: detachedBytes() }), TypeError, 'DETACHED');
    expectError(create({ remoteStatic: filled(1, 31) }), RangeError, 'INVALID_LENGTH');
    const shortPsk = { protocol: protocolOf('XXpsk0'), psks: [filled(5, 16)] };
    expectError(create(shortPsk), RangeError, 'INVALID_LENGTH');
    const staticKey = x25519.keyPair();
    staticKey.clear();
    expectError(create({ staticKey }), Error, 'CLEARED');
  });

  test('remoteStatic pins a key that the handshake transmits', () => {
    const pinned = (remoteStatic) => startParties('XX', undefined, [{ remoteStatic }]);
    expectChannel(finish(pinned(staticKeys[1].publicKey)));
    expectError(() => finish(pinned(filled(9))), Error, 'NOISE_REJECTED_KEY');
  });

  test('an ephemeral pair serves one handshake, but is not spent on a refused one', () => {
    const ephemeralKey = x25519.keyPair();
    expect(create({ ephemeralKey, psks: [filled(5)] })).toThrow();
    create({ ephemeralKey })();
    expectError(create({ ephemeralKey }), Error, 'NOISE_REUSED_KEY');
    expectError(create({ ephemeralKey: staticKeys[0] }), Error, 'NOISE_REUSED_KEY');
  });

  test.each([[{ prologue: hello }], [{ psks: [filled(6)] }]])(
    'the parties must agree on %o',
    (own) => {
      expectError(() => finish(startParties('XXpsk3', undefined, [own])), Error, 'AUTH');
    },
  );

  test("a caller's arrays may change afterwards", () => {
    const [psk, remoteStatic] = [Buffer.from(filled(5)), Buffer.from(staticKeys[1].publicKey)];
    const parties = startParties('IKpsk2', undefined, [{ psks: [psk], remoteStatic }]);
    const message = Buffer.from(parties[0].writeMessage());
    parties[1].readMessage(message);
    const { handshakeHash, remoteStatic: learnt } = parties[1];
    for (const bytes of [psk, remoteStatic, message, handshakeHash, learnt]) bytes.fill(0);
    expectChannel(finish(parties));
  });

  test('split wipes the ephemeral key and leaves the static one', () => {
    const ephemeralKey = x25519.keyPair();
    const { secretKey } = ephemeralKey;
    finish(startParties('XX', undefined, [{ ephemeralKey }]));
    expect(secretKey).toEqual(filled(0));
    expect(staticKeys[0].secretKey).toEqual(filled(1));
  });

  test('clear ends all use, and nothing prints', () => {
    const ephemeralKey = x25519.keyPair();
    const { secretKey } = ephemeralKey;
    const handshake = create({ ephemeralKey })();
    const [{ send }] = finish(startParties('NN'));
    expect(inspect([handshake, send])).toBe('[ Handshake {}, CipherState {} ]');
    expect(JSON.stringify([handshake, send])).toBe('[{},{}]');
    handshake.clear();
    send.clear();
    expect(secretKey).toEqual(filled(0));
    expectError(() => handshake.writeMessage(), Error, 'CLEARED');
    expectError(() => handshake.split(), Error, 'CLEARED');
    expectError(() => send.encrypt(hello), Error, 'CLEARED');
    expectError(() => send.rekey(), Error, 'CLEARED');
  });
});

describe('steps', () => {
  test('each step has its turn', () => {
    const parties = startParties('XX');
    const [initiator, responder] = parties;
    const outOfTurn = (call, cause) => expectError(call, Error, 'NOISE_OUT_OF_TURN', cause);
    outOfTurn(() => initiator.readMessage(filled(9)), /expects a write of message 1/);
    outOfTurn(() => responder.writeMessage(), /expects a read of message 1/);
    outOfTurn(() => initiator.split());
    finish(parties);
    outOfTurn(() => responder.writeMessage());
    outOfTurn(() => initiator.readMessage(filled(9)));
    outOfTurn(() => initiator.split());
  });

  test('a message has at most 65,535 bytes', () => {
    const [initiator, responder] = startParties('IK');
    const most = 65535 - 96;
    expectError(
      () => initiator.writeMessage(filled(0, most + 1)),
      RangeError,
      'NOISE_LONG_MESSAGE',
    );
    expectError(() => responder.readMessage(filled(9, 65536)), RangeError, 'NOISE_LONG_MESSAGE');
    const message = initiator.writeMessage(seededBytes(most));
    expect(message).toHaveLength(65535);
    expect(hex(responder.readMessage(message))).toBe(hex(seededBytes(most)));
  });

  test.each(['IK', 'XXpsk0+psk3', 'NKpsk2'])('a failed read of %s changes nothing', (pattern) => {
    const parties = startParties(pattern);
    for (let side = 0; !parties[0].complete; side = 1 - side) {
      const reader = parties[1 - side];
      const message = parties[side].writeMessage();
      const before = [reader.handshakeHash, reader.remoteStatic];
      for (let at = 0; at < message.length; at++) {
        expectError(() => reader.readMessage(flipped(message, at)), Error, 'AUTH');
        const short = message.subarray(0, at);
        expectError(() => reader.readMessage(short), RangeError, 'NOISE_SHORT_MESSAGE');
      }
      expect([reader.handshakeHash, reader.remoteStatic]).toEqual(before);
      reader.readMessage(message);
    }
    expectChannel(finish(parties));
  });

  test('a point of small order is refused', () => {
    const parties = startParties('NK');
    expectError(() => parties[1].readMessage(filled(0, 48)), Error, 'SMALL_ORDER');
    expectChannel(finish(parties));
  });

  test('any kind of bytes will do', () => {
    const [initiator, responder] = startParties('NN');
    const message = initiator.writeMessage(new DataView(hello.slice().buffer, 1, 3));
    const shared = new SharedArrayBuffer(message.length);
    new Uint8Array(shared).set(message);
    expect(responder.readMessage(shared)).toEqual(hello.slice(1, 4));
  });
});

describe('transport', () => {
  function direction() {
    const [{ send }, { receive }] = finish(startParties('NN'));
    return { send, receive };
  }

  test('a bad message does not use up a nonce, and a good one does', () => {
    const { send, receive } = direction();
    const message = send.encrypt(hello, hello);
    expectError(() => receive.decrypt(message), Error, 'AUTH');
    expectError(() => receive.decrypt(flipped(message, 0), hello), Error, 'AUTH');
    expectError(() => receive.decrypt(filled(0, 15)), RangeError, 'NOISE_SHORT_MESSAGE');
    expect(receive.decrypt(message, hello)).toEqual(hello);
    expectError(() => receive.decrypt(message, hello), Error, 'AUTH');
  });

  test('a message has at most 65,535 bytes', () => {
    const { send, receive } = direction();
    expectError(() => send.encrypt(filled(0, 65520)), RangeError, 'NOISE_LONG_MESSAGE');
    expectError(() => receive.decrypt(filled(0, 65536)), RangeError, 'NOISE_LONG_MESSAGE');
    expect(receive.decrypt(send.encrypt(filled(0, 65519)))).toHaveLength(65519);
  });

  test('the last nonce is 2^64 - 2', () => {
    const { send, receive } = direction();
    for (const state of [send, receive]) state.setNonce(2n ** 64n - 2n);
    const last = send.encrypt(hello);
    expect(receive.decrypt(last)).toEqual(hello);
    expectError(() => send.encrypt(hello), Error, 'NOISE_NONCE_EXHAUSTED');
    expectError(() => receive.decrypt(last), Error, 'NOISE_NONCE_EXHAUSTED');
  });

  test('a receiver may go back, and a sender only under a new key', () => {
    const { send, receive } = direction();
    const messages = [send.encrypt(hello), send.encrypt(hello)];
    for (const nonce of [1n, 0n]) {
      receive.setNonce(nonce);
      expect(receive.decrypt(messages[nonce])).toEqual(hello);
    }
    expectError(() => send.setNonce(1n), Error, 'NOISE_REUSED_NONCE');
    expectError(() => send.setNonce(3), TypeError, 'INVALID_TYPE');
    expectError(() => send.setNonce(2n ** 64n), RangeError, 'OUT_OF_RANGE');
    send.rekey();
    send.setNonce(0n);
    expect(send.nonce).toBe(0n);
  });
});
