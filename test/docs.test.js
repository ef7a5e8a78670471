// Every `js` block in the docs is a whole program. A `console.log(…); // text` line must print that.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run, temporaryFolder } from './support/process.js';

const cwd = temporaryFolder();
mkdirSync(join(cwd, 'node_modules'));
symlinkSync(root, join(cwd, 'node_modules/hagane'), 'junction');

const pages = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
const examples = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap((page) => {
  const blocks = readFileSync(join(root, page), 'utf8').matchAll(/^```js\n(.*?)^```/gms);
  return [...blocks].map(([, source], i) => [`${page}, example ${i + 1}`, source]);
});

test.each(examples)('%s', (_, source) => {
  writeFileSync(join(cwd, 'example.mjs'), source);
  const printed = run(process.execPath, ['example.mjs'], { cwd }).split('\n');
  const promised = [...source.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, text]) => text);
  let next = 0;
  for (const text of promised) {
    // A long value may be cut short with an ellipsis.
    const fits = (line) =>
      text.endsWith('…') ? line.startsWith(text.slice(0, -1)) : line === text;
    next = printed.findIndex((line, i) => i >= next && fits(line)) + 1;
    expect(next, `"${text}" in:\n${printed.join('\n')}`).toBeGreaterThan(0);
  }
});
