// Small parts that Waku's request protocols share.
import { toHex } from '../bytes/hex.js';
import { randomBytes } from '../bytes/random.js';
import { checkString } from '../errors.js';

/** 32 random bytes, as hex. */
export function generateRequestId(): string {
  return toHex(randomBytes(32));
}

/** A test for exactly this protocol id. */
export function matchProtocol(id: string): (candidate: string) => boolean {
  checkString('id', id);
  return (candidate) => candidate === id;
}

/** A test for protocol ids that start with `prefix`. */
export function matchProtocolPrefix(prefix: string): (candidate: string) => boolean {
  checkString('prefix', prefix);
  return (candidate) => checkString('candidate', candidate).startsWith(prefix);
}
