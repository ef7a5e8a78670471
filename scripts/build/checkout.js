// Brings a git checkout up to date: dependencies, the addon and the JavaScript.
import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildAddon } from './addon.js';
import { filesIn, root } from './project.js';
import { run, whenStale } from './step.js';

/** @typedef {{ version?: string, dependencies?: object, devDependencies?: object }} Manifest */

/**
 * @param {string} path
 * @returns {unknown}
 */
function readJson(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
}

/** @param {string} folder */
function hasLockedVersions(folder) {
  const { packages } = /** @type {{ packages: Record<string, Manifest> }} */ (
    readJson(join(folder, 'package-lock.json'))
  );
  const { dependencies, devDependencies } = packages[''];
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const path = `node_modules/${name}`;
    const { version } = /** @type {Manifest} */ (readJson(join(folder, path, 'package.json')));
    const locked = packages[path].version;
    return locked === undefined ? version !== undefined : version === locked;
  });
}

/** @param {string} folder */
export function installDependencies(folder) {
  if (hasLockedVersions(folder)) return;
  const cli = process.env.npm_execpath;
  const npm = cli?.endsWith('npm-cli.js') ? [process.execPath, cli] : ['npm'];
  // An outer npm hands its own flags down through the environment; these override them.
  const flags = ['--include=dev', '--no-dry-run', '--no-global', `--prefix=${folder}`];
  // Follows the lock file, but unlike `npm ci` accepts that some peers' binaries are unpublished.
  const install = ['install', '--no-save', '--ignore-scripts', '--no-audit'];
  run('installing dependencies', [...npm, ...install, ...flags]);
}

/**
 * @param {string} project the folder that holds tsconfig.json and dist
 * @param {string} sources
 * @param {string} [afterwards] a script that finishes the output
 */
export function compileTypeScript(project, sources, afterwards) {
  const output = join(project, 'dist');
  const inputs = [
    join(project, 'tsconfig.json'),
    ...filesIn(sources),
    ...(afterwards ? [afterwards] : []),
  ];
  whenStale({ output, inputs }, () => {
    rmSync(join(root, output), { recursive: true, force: true });
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    run(`compiling ${sources}/`, [process.execPath, tsc, '-p', project]);
    if (afterwards) run('bundling', [process.execPath, afterwards]);
  });
}

export function setUpCheckout() {
  installDependencies(root);
  buildAddon();
  compileTypeScript('.', 'lib', 'scripts/bundle-digest.js');
  chmodSync(join(root, 'dist/cli/main.js'), 0o755);
}
