import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../support/process.js';

const source = `
  import { blake2b, hashFile, hkdf, hmac, sha256, sha512, type Digest } from 'hagane/digest';
  const bytes = new Uint8Array(1);
  const one: Digest<256> = sha256(sha512(bytes));
  const mapped: Digest<256>[] = [bytes].map(sha256);
  const keyed: Digest<512> = blake2b(bytes, { key: bytes });
  const tag: Digest<256> = hmac(sha256, bytes).create().update(bytes).finish();
  const file: Promise<Digest<512>> = hashFile(sha512, 'name', { threads: 1 });
  const owned: Uint8Array<ArrayBuffer>[] = [one, hkdf(sha256, bytes), blake2b.create().squeeze(1)];
  // @ts-expect-error another size
  const wide: Digest<512> = one;
  // @ts-expect-error a length that only run time knows
  const cut: Digest<512> = blake2b(bytes, { length: 32 });
  // @ts-expect-error bare bytes
  const bare: Digest<256> = one.slice();
  // @ts-expect-error text
  sha256('text');`;

test('the size is part of the type', () => {
  const name = join(root, 'test/example.ts').replaceAll('\\', '/');
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    skipLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => (path === name ? source : readFile(path));
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([name], options, host));
  expect(
    diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
  ).toEqual([]);
});
