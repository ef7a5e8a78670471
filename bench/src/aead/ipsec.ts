// intel-ipsec-mb (Debian's libipsec-mb-dev): hand-written assembly, and the best figures known.
import { spawnSync } from 'node:child_process';
import { mkdirSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** See native/bench/aead_ipsec.c. */
export interface Ipsec {
  setUp: (...arrays: Uint8Array[]) => void;
  aes256gcm: () => void;
  chacha20poly1305: () => void;
}

/** Builds and loads the wrapper, or says why it cannot. */
export function loadIpsec(): Ipsec | undefined {
  const root = fileURLToPath(new URL('../../..', import.meta.url));
  const output = join(root, '.cache/aead_ipsec.node');
  const headers = join(realpathSync(process.execPath), '../../include/node');
  const source = join(root, 'native/bench/aead_ipsec.c');
  const flags = ['-O2', '-shared', '-fPIC', `-I${headers}`, '-o', output, source, '-lIPSec_MB'];
  mkdirSync(join(root, '.cache'), { recursive: true });
  const { status, error, stderr } = spawnSync('cc', flags, { encoding: 'utf8' });
  if (status === 0) return createRequire(import.meta.url)(output) as Ipsec;
  console.log(`Skipped intel-ipsec-mb: ${error?.message ?? stderr.split('\n')[0]}`);
  return undefined;
}
