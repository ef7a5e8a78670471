// Runs a handshake over a Duplex.
import type { Duplex } from 'node:stream';
import { checkFlag, checkInteger, invalidType, readOptions } from '../../errors.js';
import { checkMessageLength, noiseError } from '../errors.js';
import { Handshake, handshakeOptionNames, type HandshakeOptions } from '../handshake.js';
import { resolveProtocol, type Protocol } from '../protocol.js';
import { frame } from './frames.js';
import { Link } from './link.js';
import { SecureSocket } from './stream.js';

/** Those of a handshake, and two more. */
export interface SecureSocketOptions extends HandshakeOptions {
  /**
   * Called with the other party's static key as soon as it is known, before this side sends
   * anything more. Anything but `true` ends the connection.
   */
  verify?: (remoteStatic: Uint8Array) => boolean | Promise<boolean>;
  /** Milliseconds for the handshake and `verify` together: 10,000 by default. */
  handshakeTimeout?: number;
}

type Verify = SecureSocketOptions['verify'];

const optionNames = [...handshakeOptionNames, 'verify', 'handshakeTimeout'];
const longestTimer = 2 ** 31 - 1;

function checkDuplex(value: unknown): void {
  const methods = ['on', 'pause', 'resume', 'write', 'end', 'destroy'];
  const stream = value as Record<string, unknown> | null | undefined;
  if (methods.some((name) => typeof stream?.[name] !== 'function')) {
    throw invalidType('duplex', 'a Duplex stream, such as a net.Socket', value);
  }
}

function checkSuitable({ name, pattern }: Protocol, initiator: boolean, verify: unknown): void {
  if (pattern.oneWay) {
    throw noiseError('PROTOCOL', `a socket needs a two-way pattern; got the one-way ${name}`);
  }
  if (verify === undefined) return;
  if (typeof verify !== 'function') throw invalidType('verify', 'a function', verify);
  if (!pattern[initiator ? 'responder' : 'initiator'].keys.includes('s')) {
    const message = `verify needs the other party's static key; got ${name}, in which it has none`;
    throw noiseError('UNUSED_KEY', message);
  }
}

/** Payloads are empty, so a party that speaks something else shows in its first two bytes. */
function receiveMessage(link: Link, expectedLength: number): Promise<Uint8Array> {
  return link.until(() => {
    const length = link.frames.nextLength ?? expectedLength;
    checkMessageLength('this handshake message', length, expectedLength, expectedLength);
    const message = link.frames.next();
    if (message) link.transport.pause();
    else if (link.readFailure) throw link.readFailure;
    else link.transport.resume();
    return message;
  });
}

async function approve(link: Link, verify: NonNullable<Verify>, key: Uint8Array): Promise<void> {
  const failure = link.until(() => link.failure);
  const verdict: unknown = await Promise.race([verify(key), failure]);
  if (link.failure) throw link.failure;
  if (verdict === true) return;
  throw noiseError('REJECTED_KEY', "verify must approve the other party's key; got a refusal");
}

async function shakeHands(
  link: Link,
  handshake: Handshake,
  { pattern }: Protocol,
  verify: Verify,
): Promise<void> {
  let pending = verify;
  const approveNewKey = async (): Promise<void> => {
    const [check, key] = [pending, pending && handshake.remoteStatic];
    if (!check || !key) return;
    pending = undefined;
    await approve(link, check, key);
  };

  await approveNewKey();
  for (const { overhead } of pattern.messages) {
    if (handshake.writesNext) {
      if (link.failure) throw link.failure;
      link.transport.write(frame(handshake.writeMessage()));
    } else {
      handshake.readMessage(await receiveMessage(link, overhead));
      await approveNewKey();
    }
  }
}

/**
 * Encrypts a connection, and owns it from then on. A failed handshake destroys it; bad options
 * leave it untouched.
 */
export async function secureSocket(
  duplex: Duplex,
  options: SecureSocketOptions,
): Promise<SecureSocket> {
  checkDuplex(duplex);
  const checked = readOptions('secureSocket', options, optionNames);
  const { verify, handshakeTimeout = 10_000, ...handshakeOptions } = checked;
  const timeout = checkInteger('handshakeTimeout', handshakeTimeout, 1, longestTimer);
  const protocol = resolveProtocol(checked.protocol, checked.pattern);
  checkSuitable(protocol, checkFlag('initiator', checked.initiator), verify);
  const handshake = new Handshake({ ...handshakeOptions, protocol: protocol.name });

  const link = new Link(duplex);
  const timer = setTimeout(() => {
    const message = `the handshake must finish within ${timeout} ms; got no further in that time`;
    link.fail(noiseError('TIMEOUT', message));
  }, timeout);
  try {
    await shakeHands(link, handshake, protocol, verify);
    return new SecureSocket(link, handshake);
  } catch (error) {
    link.fail(error as Error);
    throw error;
  } finally {
    clearTimeout(timer);
    handshake.clear();
  }
}
