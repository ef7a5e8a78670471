// What other people's compilers make of the headers and the type declarations.
import { cpSync, mkdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { includeDir } from 'hagane/intops';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { root, run, runModule, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
mkdirSync(join(folder, 'node_modules'));
symlinkSync(root, join(folder, 'node_modules/hagane'), 'junction');

const languages = { C: ['cc', '-xc', '-std=c11'], 'C++': ['c++', '-xc++', '-std=c++11'] };
const strict = ['-Wall', '-Wextra', '-Wpedantic', '-Wconversion', '-Wundef', '-Werror'];

function compile([compiler, ...language], source, flags) {
  const input = `#include <hagane/intops.h>\n${source}\n`;
  run(compiler, [...language, ...strict, `-I${includeDir}`, ...flags, '-'], { input, cwd: folder });
}

describe.skipIf(process.platform === 'win32')('the headers', () => {
  describe.each(Object.entries(languages))('in %s', (_, language) => {
    const naming = (tier, operation, flags) => () => {
      const source = `int f(void) { return HAGANE_TIER(${tier}, ${operation})(1, 2, true).carry; }`;
      compile(language, source, ['-fsyntax-only', ...flags]);
    };

    test.each([
      ['intrinsics', 'HAGANE_NO_INTRINSICS'],
      ['inline_c', 'HAGANE_NO_INLINE_C'],
      ['inline_asm', 'HAGANE_NO_INLINE_ASM'],
    ])('naming %s under %s is an error that says why', (tier, flag) => {
      naming('pure', 'u64_carrying_add', [`-D${flag}`])();
      const reason = `no ${tier} u64_carrying_add: ${flag} forbids the tier`;
      expect(naming(tier, 'u64_carrying_add', [`-D${flag}`])).toThrow(reason);
    });

    test('so is naming an operation that a tier lacks', () => {
      expect(naming('inline_c', 'i32_carrying_add', [])).toThrow(
        /no inline_c i32_carrying_add: the/,
      );
    });

    test('the example in the manual prints what it says', () => {
      const [, source] = /^```c\n(#include.*?)^```/ms.exec(
        readFileSync(join(root, 'docs/intops.md'), 'utf8'),
      );
      const promised = [...source.matchAll(/printf\(.*\/\/ (.*)/g)].map(([, line]) => line);
      compile(language, source, ['-O2', '-o', 'manual']);
      expect(run(join(folder, 'manual'), []).trim().split('\n')).toEqual(promised);
    });
  });

  test('C++14 can evaluate each family at compile time', () => {
    const facts = [
      'hagane_u64_carrying_add(12, 34, false).result == 46',
      '!hagane_i64_borrow(0, INT64_MIN, true)',
      'hagane_i32_saturating_sub(INT32_MAX, -10) == INT32_MAX',
      'hagane_i64_widening_mul(2, -1).hi == -1',
      'hagane_u64_widening_mul_add2(M, M, M, M).lo == M',
      'hagane_u64_narrowing_div(M - 1, M - 1, M).remainder == M - 2',
      'hagane_u64_mul_double_add2(M, M, M, M, M).hi == 2',
      'hagane_u64_mul_acc(0, M, 0, M, 2).hi == 1',
    ];
    const source = facts.map((fact) => `static_assert(${fact}, "");`).join('\n');
    const main =
      'int main(int one, char **) { return hagane_u64_mul_acc(0, M, M, 1, one != 0).hi != 1; }';
    compile(languages['C++'], `${source}\n${main}`, [
      '-std=c++14',
      '-DM=UINT64_MAX',
      '-o',
      'constant',
    ]);
    run(join(folder, 'constant'), []);
  });
});

test('the example addon builds against them and runs', () => {
  const cwd = join(folder, 'with a space');
  const installed = [
    'package.json',
    'dist',
    'native/core',
    'build/Release/hagane.node',
    'node_modules/node-gyp-build',
  ];
  for (const path of installed) {
    cpSync(join(root, path), join(cwd, 'node_modules/hagane', path), { recursive: true });
  }
  const filter = (path) => !/intops-addon.(build|node_modules)/.test(path);
  cpSync(join(root, 'examples/intops-addon'), cwd, { recursive: true, filter });
  const nodeGyp = join(root, 'node_modules/node-gyp/bin/node-gyp.js');
  const prefix = dirname(dirname(realpathSync(process.execPath)));
  run(process.execPath, [nodeGyp, 'rebuild', `--nodedir=${prefix}`], { cwd });
  const [a, b, m] = [2n ** 64n - 1n, 3n ** 40n, 2n ** 61n - 1n];
  const source = `import { mulmod } from './index.js'; console.log(mulmod(${a}n, ${b}n, ${m}n));`;
  expect(runModule(source, { cwd })).toBe(`${(a * b) % m}n\n`);
});

test('TypeScript refuses the wrong width', () => {
  const good = ['u64.carryingAdd(1n, 2n, false);', 'i32.wideningMul(1, 2);'];
  const bad = [
    'u64.carryingAdd(1, 2n, false);',
    'i32.wideningMul(1n, 2);',
    'i32.narrowingDiv(0, 1, 2);',
  ];
  const file = join(folder, 'widths.mts');
  writeFileSync(file, ["import { i32, u64 } from 'hagane/intops';", ...good, ...bad].join('\n'));
  const options = {
    module: ts.ModuleKind.NodeNext,
    strict: true,
    types: [],
    lib: ['lib.es2020.d.ts'],
    skipLibCheck: true,
  };
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([file], options));
  const lineOf = ({ file, start }) =>
    file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line];
  expect(errors.map(lineOf)).toEqual(bad);
});
