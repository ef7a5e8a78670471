// The kinds of value that options take. Each reads a program's value and a command line's text.
import { isIP } from 'node:net';
import { peerIdFromString } from '@libp2p/peer-id';
import { multiaddr, type Multiaddr } from '@multiformats/multiaddr';
import { fromHex } from '../../bytes/hex.js';
import { checkFlag, checkInteger, checkString, outOfRange, withCode } from '../../errors.js';
import { checkList } from '../../waku/lists.js';
import { checkSecretKey } from '../../waku/payload/keys.js';
import { invalidText } from '../../waku/quote.js';
import { hideSecrets } from '../log.js';
import { checkTopic } from '../topics.js';

/** How to read one option's value. `name` is what the user called it, for errors. */
export interface Kind<Value> {
  /** Stands for the value in help. A switch has none. */
  placeholder?: string;
  isList?: boolean;
  parse(name: string, value: unknown): Value;
}

/** Far more than an error repeats, so that no secret is cut before it is recognised. */
const maxShownLength = 4096;

/** The error for text that is not what an option takes. It shows no key or password. */
export function invalidValue(name: string, expected: string, text: string): TypeError {
  const shown = hideSecrets(text.slice(0, maxShownLength));
  return invalidText('ERR_HAGANE_INVALID_OPTION', `${name} must be ${expected}`, shown);
}

/** True or false. */
export const toggle: Kind<boolean> = {
  parse(name, value) {
    if (typeof value !== 'string') return checkFlag(name, value);
    const word = value.trim().toLowerCase();
    if (word === 'true' || word === 'false') return word === 'true';
    throw invalidValue(name, 'true or false', value);
  },
};

/** A whole number within bounds. */
export function integer(min: number, max: number, placeholder = 'n'): Kind<number> {
  return {
    placeholder,
    parse(name, value) {
      if (typeof value !== 'string') return checkInteger(name, value, min, max);
      if (/^-?\d+$/.test(value.trim())) return checkInteger(name, Number(value), min, max);
      throw invalidValue(name, `an integer from ${min} to ${max}`, value);
    },
  };
}

/** A TCP port, or 0 for a free one. */
export const port = integer(0, 65_535, 'port');

const units: Record<string, number> = {
  b: 1,
  kb: 1e3,
  kib: 2 ** 10,
  mb: 1e6,
  mib: 2 ** 20,
  gb: 1e9,
  gib: 2 ** 30,
};

/** A number of bytes, with or without a unit. */
export function size(min: number, max: number): Kind<number> {
  return {
    placeholder: 'size',
    parse(name, value) {
      if (typeof value !== 'string') return checkInteger(name, value, min, max);
      const match = /^(\d+(?:\.\d+)?) *(b|[kmg]i?b)?$/.exec(value.trim().toLowerCase());
      if (!match) throw invalidValue(name, 'a size such as 150KiB, 1MB or 4096', value);
      const bytes = Math.floor(Number(match[1]) * units[match.at(2) ?? 'b']);
      if (bytes < min || bytes > max) throw outOfRange(name, `${min} to ${max} bytes`, bytes);
      return bytes;
    },
  };
}

/** One of some words, in any letter case. `aliases` are other names for them. */
export function choice<Word extends string>(
  placeholder: string,
  words: readonly Word[],
  aliases: Record<string, NoInfer<Word>> = {},
): Kind<Word> {
  const known = new Map([
    ...words.map((word) => [word, word] as const),
    ...Object.entries(aliases),
  ]);
  return {
    placeholder,
    parse(name, value) {
      const text = checkString(name, value);
      const word = known.get(text.trim().toLowerCase());
      if (word) return word;
      throw invalidValue(name, `one of ${words.join(', ')}`, text);
    },
  };
}

/** Any number of values; one alone needs no array. */
export function listOf<Value>(kind: Kind<Value>): Kind<Value[]> {
  return {
    placeholder: kind.placeholder,
    isList: true,
    parse: (name, value) =>
      checkList(name, typeof value === 'object' ? value : [value], (item) =>
        kind.parse(name, item),
      ),
  };
}

/** A file or folder. */
export const path: Kind<string> = {
  placeholder: 'path',
  parse(name, value) {
    const text = checkString(name, value);
    if (text === '' || text.includes('\0')) throw invalidValue(name, 'a path', text);
    return text;
  },
};

/** A pubsub topic. */
export const topic: Kind<string> = { placeholder: 'topic', parse: checkTopic };

/** An IPv4 or IPv6 address. */
export const ipAddress: Kind<string> = {
  placeholder: 'ip',
  parse(name, value) {
    const text = checkString(name, value).trim();
    if (isIP(text) && !text.includes('%')) return text;
    throw invalidValue(name, 'an IP address, such as 127.0.0.1', text);
  },
};

const dialable = /^\/(ip[46]|dns[46]?)\/[^/]+\/tcp\/\d+(\/wss?|\/tls\/ws)?(\/p2p\/\w+)?$/;

/** The multiaddr of a peer on TCP or WebSocket. */
export const peerAddress: Kind<Multiaddr> = {
  placeholder: 'multiaddr',
  parse(name, value) {
    const text = checkString(name, value).trim();
    try {
      const address = multiaddr(text);
      const id = address.getComponents().find((part) => part.name === 'p2p')?.value;
      if (id !== undefined) peerIdFromString(id);
      if (dialable.test(address.toString())) return address;
    } catch {
      // The error below says more than the parsers' own.
    }
    throw invalidValue(name, 'a multiaddr such as /ip4/127.0.0.1/tcp/60000/p2p/16Uiu2…', text);
  },
};

/** A secp256k1 key, as bytes or hex. No error shows any of it. */
export const secretKey: Kind<Uint8Array> = {
  placeholder: 'hex',
  parse(name, value) {
    if (typeof value !== 'string') return new Uint8Array(checkSecretKey(name, value));
    if (/^(0x)?[\da-f]{64}$/i.test(value.trim()))
      return checkSecretKey(name, fromHex(value.trim()));
    const message = `${name} must be a secp256k1 key of 64 hex digits; got ${value.length} other characters`;
    throw withCode('ERR_HAGANE_INVALID_KEY', new RangeError(message));
  },
};
