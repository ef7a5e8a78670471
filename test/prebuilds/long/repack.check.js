import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run, temporaryFolder } from '../../support/process.js';
import { copyCheckout, targetNamed, userEnvironment } from '../support.js';

const copy = temporaryFolder();

test('npm pack rebuilds a prebuild whose sources have changed', () => {
  const { binary } = targetNamed('darwin-arm64');
  copyCheckout(copy);
  cpSync(join(root, binary, '..'), join(copy, binary, '..'), { recursive: true });
  const source = join(copy, 'native/addon/module.c');
  writeFileSync(source, readFileSync(source, 'utf8').replace('HAGANE_CPU must', 'CHANGED must'));

  const options = { cwd: copy, env: { ...userEnvironment, CFLAGS: '-O1' } };
  const [{ filename }] = JSON.parse(run('npm', ['pack', '--json'], options));
  expect(
    run('tar', ['-xOf', filename, `package/${binary}`], options).includes('CHANGED must'),
  ).toBe(true);
});
