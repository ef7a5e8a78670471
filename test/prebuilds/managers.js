// Each package manager: how it installs with scripts off, and how it starts Node.
import { join } from 'node:path';
import { npmTool } from '../../scripts/prebuilds/tools.js';
import { run } from '../support/process.js';
import { npmInstall } from './support.js';

const node = process.execPath;
const pnpm = [node, join(npmTool('pnpm@10.34.10'), 'bin/pnpm.cjs')];
const yarn = [node, join(npmTool('@yarnpkg/cli-dist@4.18.1'), 'bin/yarn.js')];
const yarnSettings = {
  YARN_NPM_REGISTRY_SERVER: run('npm', ['config', 'get', 'registry']).trim(),
  YARN_ENABLE_SCRIPTS: '0',
  YARN_ENABLE_TELEMETRY: '0',
  YARN_ENABLE_IMMUTABLE_INSTALLS: '0',
};

export const managers = {
  npm: { install: npmInstall, node: [node] },
  pnpm: { install: [...pnpm, 'install', '--ignore-scripts', '--no-frozen-lockfile'], node: [node] },
  'Yarn 4': { install: [...yarn, 'install'], node: [...yarn, 'node'], env: yarnSettings },
};
