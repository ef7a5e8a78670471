// Chooses a driver, and loads only that one.
import { resolve } from 'node:path';
import { withCode, type ErrorCode } from '../../errors.js';
import { quote } from '../../waku/quote.js';
import { asError, codeOf } from '../errors.js';
import type { Archive } from './archive.js';
import type { DatabaseAddress } from './options.js';
import { SqliteArchive } from './sqlite/archive.js';

async function connect(address: DatabaseAddress): Promise<Archive> {
  if (address.driver === 'postgres') {
    const { PostgresArchive } = await import('./postgres/archive.js');
    return PostgresArchive.open(address.url());
  }
  return SqliteArchive.open(address.driver === 'sqlite' ? resolve(address.path) : undefined);
}

function labelOf(address: DatabaseAddress): string {
  if (address.driver === 'memory') return 'in memory';
  return quote(address.driver === 'sqlite' ? address.path : address.label, 400);
}

/** Opens a database, and creates or migrates its schema. One that is refused is not changed. */
export async function openArchive(address: DatabaseAddress): Promise<Archive> {
  try {
    return await connect(address);
  } catch (error) {
    const code = codeOf(error).startsWith('ERR_HAGANE_STORE_')
      ? (codeOf(error) as ErrorCode)
      : 'ERR_HAGANE_STORE_FAILED';
    const message = `cannot open the store ${labelOf(address)}: ${asError(error).message}`;
    throw withCode(code, new Error(message));
  }
}
