// The ways to get hagane, each from a fresh clone of the working tree.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { root, run, temporaryFolder } from '../support/process.js';

const HELLO = 'b94d27b9934d3e08a52e52d7da7dabfac484efe37a5380ee9088f7ace2efcde9';
const SLOW = 280_000;
const folder = realpathSync(temporaryFolder());
const clone = join(folder, 'clone');

// Without the settings that `npm test` hands down. These builds are not timed, so they need not be optimised.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|INIT_CWD|NODE_ENV)/.test(name),
);
const env = { ...Object.fromEntries(inherited), npm_config_prefer_offline: 'true', CFLAGS: '-O0' };
const noCompiler = { CC: 'false', CXX: 'false' };

const npm = (cwd, args, extra) =>
  run('npm', args, { cwd, env: { ...env, ...extra }, shell: process.platform === 'win32' });
const git = (cwd, ...args) =>
  run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], { cwd });

function newProject(name) {
  const project = join(folder, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{}');
  writeFileSync(join(project, 'hello'), 'hello world');
  return project;
}

function expectWorking(project) {
  const script = "console.log(require('hagane/digest').sha256.text('hello world'))";
  expect(run(process.execPath, ['-e', script], { cwd: project })).toBe(`${HELLO}\n`);
  expect(npm(project, ['exec', '--no', '--', 'hagane', 'sum', 'hello'])).toBe(`${HELLO}  hello\n`);
}

describe.runIf(existsSync(join(root, '.git')))('from a fresh clone', () => {
  let tarball;

  beforeAll(() => {
    const files = git(root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split(
      '\0',
    );
    for (const file of files)
      if (file && existsSync(join(root, file))) cpSync(join(root, file), join(clone, file));
    git(clone, 'init');
    git(clone, 'add', '--all');
    git(clone, 'commit', '--no-gpg-sign', '--message=test');
  });

  test(
    'npm start sets itself up, and only once',
    () => {
      const elsewhere = newProject('elsewhere');
      const args = ['start', '--silent', '--prefix', clone, '--', 'sum', 'hello'];
      expect(npm(elsewhere, args)).toBe(`${HELLO}  hello\n`);
      const again = spawnSync('npm', args, {
        cwd: elsewhere,
        env: { ...env, ...noCompiler },
        encoding: 'utf8',
        shell: process.platform === 'win32',
      });
      expect(again).toMatchObject({ status: 0, stdout: `${HELLO}  hello\n`, stderr: '' });
      expect(git(clone, 'status', '--porcelain')).toBe('');
    },
    SLOW,
  );

  test(
    'npm pack holds the binary, and git does not',
    () => {
      const [{ filename, files }] = JSON.parse(
        npm(clone, ['pack', '--json', '--pack-destination', folder]),
      );
      tarball = join(folder, filename);
      const binaries = files.map(({ path }) => path).filter((path) => path.endsWith('.node'));
      expect(binaries).toEqual([
        expect.stringContaining(`prebuilds/${process.platform}-${process.arch}/`),
      ]);
      expect(git(clone, 'ls-files', 'prebuilds')).toBe('prebuilds/README.md\n');
    },
    SLOW,
  );

  test.each(['--ignore-scripts', '--no-ignore-scripts'])(
    'the tarball installs with no compiler, %s',
    (scripts) => {
      const project = newProject(scripts);
      for (const command of [['install', tarball], ['ci']]) {
        npm(project, [...command, scripts], noCompiler);
        expectWorking(project);
        expect(readdirSync(join(project, 'node_modules/hagane'))).not.toContain('build');
      }
    },
    SLOW,
  );

  test('a binary that does not load is explained', () => {
    const project = join(folder, '--ignore-scripts');
    const prebuilds = join(
      project,
      'node_modules/hagane/prebuilds',
      `${process.platform}-${process.arch}`,
    );
    const binary = join(prebuilds, readdirSync(prebuilds)[0]);
    const load = () =>
      spawnSync(process.execPath, ['-e', "require('hagane/digest')"], {
        cwd: project,
        encoding: 'utf8',
      }).stderr;

    writeFileSync(binary, 'not a binary');
    for (const part of [
      'ERR_HAGANE_LOAD',
      `on ${process.platform}-${process.arch}`,
      `Tried: ${binary}`,
      'Reason: ',
      'npm rebuild hagane',
    ]) {
      expect(load()).toContain(part);
    }
    rmSync(prebuilds, { recursive: true });
    expect(load()).toMatch(/Tried: .*prebuilds.*\nReason: No native build/);
  });

  test(
    'a git URL builds from source',
    () => {
      const project = newProject('from-git');
      npm(project, ['install', `git+${pathToFileURL(clone)}`]);
      expectWorking(project);
    },
    SLOW,
  );
});
