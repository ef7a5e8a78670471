// The node's secp256k1 key, from which its peer id comes.
import { link, mkdir, open, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { privateKeyFromRaw } from '@libp2p/crypto/keys';
import type { PrivateKey } from '@libp2p/interface';
import { toHex } from '../bytes/hex.js';
import { randomBytes } from '../bytes/random.js';
import { withCode } from '../errors.js';
import { generateSecretKey } from '../waku/payload/keys.js';
import { codeOf } from './errors.js';
import { secretKey } from './options/kinds.js';

const maxFileLength = 1024;

/** Appears whole or not at all, and never replaces a key that another process has just made. */
async function createKeyFile(path: string): Promise<void> {
  const draft = `${path}.${toHex(randomBytes(8))}`;
  const file = await open(draft, 'wx', 0o600);
  try {
    await file.writeFile(`${toHex(generateSecretKey())}\n`);
    await file.sync();
    await link(draft, path);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  } finally {
    await file.close();
    await rm(draft);
  }
}

async function readKeyFile(path: string): Promise<Uint8Array> {
  const entry = await stat(path);
  if (!entry.isFile() || entry.size > maxFileLength) {
    const message = `${path} must be a file of 64 hex digits`;
    throw withCode('ERR_HAGANE_INVALID_KEY', new RangeError(message));
  }
  // Hex is ASCII, so without its byte-order mark and zero bytes UTF-16 reads the same.
  const text = (await readFile(path, 'latin1')).replace(/^(ï»¿|ÿþ|þÿ)/, '').replaceAll('\0', '');
  return secretKey.parse(path, text);
}

async function keptKey(dataDir: string): Promise<Uint8Array> {
  const path = join(dataDir, 'nodekey');
  try {
    return await readKeyFile(path);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
  }
  await mkdir(dataDir, { recursive: true, mode: 0o700 });
  await createKeyFile(path);
  return readKeyFile(path);
}

/** The given key, else the one kept in `dataDir`, else one for this run only. */
export async function loadIdentity(nodekey?: Uint8Array, dataDir?: string): Promise<PrivateKey> {
  const raw = nodekey ?? (dataDir === undefined ? generateSecretKey() : await keptKey(dataDir));
  return privateKeyFromRaw(raw);
}
