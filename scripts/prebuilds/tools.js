// Installs big tools on first use, under .cache/tools, so that a plain checkout never pays for them.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/project.js';
import { run } from '../build/step.js';

const toolsFolder = join(root, '.cache/tools');

/**
 * The folder appears only when whole, so an interrupted install is never taken for a finished one.
 * @param {string} label
 * @param {(folder: string) => string[]} command
 */
function installOnce(label, command) {
  const folder = join(toolsFolder, label.replace(/[^\w.]+/g, '-').replace(/^-/, ''));
  if (existsSync(folder)) return folder;
  mkdirSync(toolsFolder, { recursive: true });
  const partial = mkdtempSync(`${folder}.partial-`);
  run(`installing ${label}`, command(partial));
  if (existsSync(folder)) rmSync(partial, { recursive: true });
  else renameSync(partial, folder);
  return folder;
}

/**
 * Returns the folder of an npm package.
 * @param {string} spec NAME@VERSION
 */
export function npmTool(spec) {
  // --force accepts a package for another platform. The rest overrides what an outer npm hands down.
  const flags = ['--force', '--ignore-scripts', '--no-audit', '--no-dry-run', '--no-global'];
  const folder = installOnce(spec, (into) => ['npm', 'install', ...flags, '--prefix', into, spec]);
  return join(folder, 'node_modules', spec.slice(0, spec.lastIndexOf('@')));
}

/**
 * Returns the folder that a Python wheel was unpacked into.
 * @param {string} spec NAME==VERSION
 * @param {string} [platform] a wheel tag, for a wheel that is not this machine's
 */
export function pipTool(spec, platform) {
  const pip = ['python3', '-m', 'pip', 'install', '--only-binary=:all:', '--no-compile'];
  const [label, flags] = platform
    ? [`${spec} for ${platform}`, ['--platform', platform]]
    : [spec, []];
  return installOnce(label, (into) => [...pip, ...flags, '--target', into, spec]);
}
