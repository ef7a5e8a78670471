// The kinds of value that the store's flags take.
import { checkString, invalidOption } from '../../errors.js';
import { invalidValue, type Kind } from '../options/kinds.js';

/** Where messages are kept. Printing one shows no password. */
export type DatabaseAddress =
  | { driver: 'sqlite'; path: string }
  | { driver: 'memory' }
  | { driver: 'postgres'; label: string; url: () => string };

function postgresAddress(text: string): DatabaseAddress | undefined {
  // An @ past the host means that a password holds a raw / ? or #, and would be read as a name.
  if (/^[^/]*\/\/[^/?#]*[/?#].*@/s.test(text)) return undefined;
  // So would a password parameter after the wrong separator.
  if (/(?<![?&](ssl)?)password\s*=|^[^?]*password\s*=/i.test(text)) return undefined;
  // As in libpq, the host may be left out, or given as a parameter.
  const withoutUser = text.replace(/\/\/.*@/s, '//');
  if (!URL.canParse(withoutUser)) return undefined;
  const { host, pathname } = new URL(withoutUser);
  return { driver: 'postgres', label: `postgres://${host}${pathname}`, url: () => text };
}

function addressOf(text: string): DatabaseAddress | undefined {
  if (/^postgres(ql)?:\/\//.test(text)) return postgresAddress(text);
  const path = /^sqlite:\/\/([^\0]+)$/.exec(text)?.[1];
  if (path === undefined) return undefined;
  return path === ':memory:' ? { driver: 'memory' } : { driver: 'sqlite', path };
}

/** A database's URL. No error shows any of it. */
export const databaseUrl: Kind<DatabaseAddress> = {
  placeholder: 'url',
  parse(name, value) {
    const address = addressOf(checkString(name, value).trim());
    if (address) return address;
    const message = `${name} must be sqlite://FILE, sqlite://:memory: or postgres://USER:PASSWORD@HOST:PORT/DATABASE, with any / ? # or @ in its parts percent-encoded`;
    throw invalidOption(message);
  },
};

/** What a store keeps: messages that are within every limit given. */
export interface Retention {
  /** Seconds. */
  time?: number;
  /** Messages. */
  capacity?: number;
  /** Bytes. */
  size?: number;
}

function amountOf(kind: string, text: string): number {
  if (kind !== 'size') return /^\d+$/.test(text) ? Number(text) : NaN;
  const match = /^(\d+(?:\.\d+)?) *(?:([kmgt])(i?))?b$/.exec(text);
  if (!match) return NaN;
  const power = ' kmgt'.indexOf(match.at(2) ?? ' ');
  return Math.floor(Number(match[1]) * (match[3] ? 1024 : 1000) ** power);
}

/** nwaku's retention policies. A size needs its unit, since a slip here deletes messages. */
export const retentionPolicy: Kind<Retention> = {
  placeholder: 'policy',
  parse(name, value) {
    const text = checkString(name, value);
    const rules = text.trim().toLowerCase();
    const retention: Record<string, number> = {};
    for (const rule of rules === 'none' ? [] : rules.split(';')) {
      const [, kind = '', given = ''] = /^(time|capacity|size): *(.*)$/.exec(rule.trim()) ?? [];
      const amount = amountOf(kind, given);
      if (!Number.isSafeInteger(amount) || amount < 1 || kind in retention) {
        const expected =
          'none, or a list with semicolons of time:172800 (seconds), capacity:50000 (messages) or size:20GB, each above 0';
        throw invalidValue(name, expected, text);
      }
      retention[kind] = amount;
    }
    return retention;
  },
};
