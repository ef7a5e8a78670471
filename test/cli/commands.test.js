import { info } from 'hagane';
import { expect, test } from 'vitest';
import { hagane } from './support.js';

test('hagane info shows what info() returns', () => {
  expect(JSON.parse(hagane(['info', '--json']).stdout)).toEqual(info());
  expect(hagane(['info']).stdout).toMatch(new RegExp(`^ +sha256 +${info().kernels.sha256}$`, 'm'));
  expect(hagane(['--version']).stdout).toBe(`${info().version}\n`);
});

test('a bad HAGANE_CPU is one line that lists the good values', () => {
  const { status, stderr } = hagane(['info'], { env: { ...process.env, HAGANE_CPU: 'avx9000' } });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^hagane: HAGANE_CPU must be "portable" or .* -avx512 .*got "avx9000"\n$/);
});

test('no command, or an unknown one, fails with help', () => {
  expect(hagane([])).toMatchObject({ status: 1, stderr: expect.stringContaining('Usage: hagane') });
  expect(hagane(['summ'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean sum?'),
  });
});

test('hagane bench draws bars beside node:crypto', () => {
  const { status, stdout } = hagane(['bench'], { encoding: 'utf8' });
  expect(status).toBe(0);
  expect(
    stdout.match(/^ +sha256 +hagane [█ ]+[\d.]+ \S+ +[\d.]+x\n +node [░ ]+[\d.]+ \S+$/gm),
  ).toHaveLength(2);
});
