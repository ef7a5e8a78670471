import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { targets } from '../../scripts/prebuilds/targets.js';
import { root, run, temporaryFolder } from '../support/process.js';

const exercise = join(root, 'test/prebuilds/exercise.js');
const fromSourceBuild = JSON.parse(run(process.execPath, [exercise])).results;

export const targetNamed = (wanted) => targets.find(({ name }) => name === wanted);

/** A user's shell: none of what `npm run` hands down. */
export const userEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD|NODE_ENV|VITEST)/.test(name)),
);

/** An empty project that depends on the tarball. Call it outside any test. */
export function newProject() {
  const project = join(realpathSync(temporaryFolder()), 'my project');
  mkdirSync(project);
  cpSync(inject('tarball'), join(project, 'hagane.tgz'));
  cpSync(exercise, join(project, 'exercise.js'));
  const manifest = { type: 'module', dependencies: { hagane: 'file:./hagane.tgz' } };
  writeFileSync(join(project, 'package.json'), JSON.stringify(manifest));
  return project;
}

/** Runs a command in a project, on a machine with no compiler. */
export function runIn(cwd, [program, ...args], env = {}) {
  return run(program, args, {
    cwd,
    env: { ...userEnvironment, CC: 'false', CXX: 'false', ...env },
  });
}

export const npmInstall = ['npm', 'install', '--ignore-scripts', '--prefer-offline', '--no-audit'];

/** Checks what exercise.js printed against the source build, and returns the CPU features. */
export function expectExercised(printed, binaryEnding) {
  const { binary, cpu, results } = JSON.parse(printed);
  expect(binary.replaceAll('\\', '/').slice(-binaryEnding.length)).toBe(binaryEnding);
  expect(results).toEqual(fromSourceBuild);
  return cpu;
}

/** Takes the prebuilds away, and follows the error's advice from another folder. */
export function expectErrorToMendIt(cwd, node, env = {}) {
  const [program, ...args] = [...node, 'exercise.js'];
  const { binary } = JSON.parse(runIn(cwd, [program, ...args], env));
  rmSync(join(binary, '../..'), { recursive: true });

  const options = { cwd, env: { ...userEnvironment, ...env }, encoding: 'utf8' };
  const { stderr } = spawnSync(program, args, options);
  expect(stderr).toContain('ERR_HAGANE_LOAD');
  const [, command] = /, run:\n {2}(.*)/.exec(stderr);
  // Quicker to compile, and not timed.
  run('sh', ['-c', command], { cwd: '/', env: { ...userEnvironment, CFLAGS: '-O1' } });
  expectExercised(runIn(cwd, [program, ...args], env), 'build/Release/hagane.node');
}

/** Copies the checkout's sources, sharing only what was downloaded. */
export function copyCheckout(copy) {
  const listed = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  const tar = run('tar', ['-c', '--null', '--ignore-failed-read', '-T-'], {
    input: Buffer.from(listed),
    encoding: 'buffer',
    maxBuffer: 1 << 28,
  });
  mkdirSync(join(copy, '.cache'), { recursive: true });
  run('tar', ['-x', '-C', copy], { input: tar });
  for (const path of ['node_modules', '.cache/tools'])
    symlinkSync(join(root, path), join(copy, path));
}
