// Packs the tarball once, for every test file.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../scripts/build/project.js';

export default function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'hagane-'));
  const args = ['pack', '--json', '--pack-destination', folder];
  const [{ filename, files }] = JSON.parse(execFileSync('npm', args, { cwd: root }));
  provide('tarball', join(folder, filename));
  provide(
    'packedFiles',
    files.map(({ path }) => path),
  );
  return () => rmSync(folder, { recursive: true });
}
