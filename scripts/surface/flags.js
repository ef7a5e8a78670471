// The commands and their flags, as --help shows them.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../build/project.js';

/**
 * @param {string[]} command
 * @returns {string[]}
 */
export function describeFlags(command = []) {
  const args = [join(root, 'dist/cli/main.js'), ...command, '--help'];
  const help = execFileSync(process.execPath, args, { encoding: 'utf8' });
  const name = ['hagane', ...command].join(' ');
  const flags = [...help.matchAll(/^ {2}(-.*?)(?: {2,}(.*(?:\n {4,}.*)*))?$/gm)].map(
    ([, flag, text = '']) => {
      const fallback = /\(default:\s.*\)/s.exec(text)?.[0].replace(/\s+/g, ' ');
      return [name, flag, fallback].filter(Boolean).join(' ');
    },
  );
  const subcommands = help.split('\nCommands:\n')[1]?.match(/(?<=^ {2})(?!help\b)\w+/gm) ?? [];
  return [name, ...flags, ...subcommands.flatMap((word) => describeFlags([...command, word]))];
}
