import { createHash } from 'node:crypto';
import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededBytes } from '../support/bytes.js';
import { temporaryFolder } from '../support/process.js';
import { cli, hagane, has, spawn } from './support.js';

const cwd = temporaryFolder();
const isPosix = process.platform !== 'win32';
const contents = {
  long: seededBytes(5_000_000),
  a: 'a\n',
  empty: '',
  'b c': 'b',
  é鋼: 'e',
  ' lead': 'l',
};
if (isPosix)
  Object.assign(contents, {
    'a ': 'space',
    'new\nline': 'n',
    'back\\slash': 's',
    '*star': 't',
    'x) = y': 'p',
  });
for (const [name, content] of Object.entries(contents)) writeFileSync(join(cwd, name), content);
mkdirSync(join(cwd, 'folder'));

const files = Object.keys(contents);
const sha256Of = (content) => createHash('sha256').update(content).digest('hex');
const sum = (args, input = '') => hagane(['sum', ...args], { cwd, input: Buffer.from(input) });
const A = sha256Of(contents.a);

function expectAs(tool, ourArgs, args, input = '') {
  const theirs = spawn(tool, args, { cwd, input: Buffer.from(input) });
  const ours = sum([...ourArgs, ...args], input);
  expect([ours.stdout, ours.status]).toEqual([theirs.stdout, theirs.status]);
  return [ours.stderr, theirs.stderr.replaceAll(`${tool}:`, 'hagane:')];
}

test('prints in the order given, and goes on after a file that it cannot read', () => {
  expect(sum(['long', 'missing', 'a', '-', 'empty', '-'], 'input')).toEqual({
    stdout: `${sha256Of(contents.long)}  long\n${A}  a\n${sha256Of('input')}  -\n${sha256Of('')}  empty\n${sha256Of('')}  -\n`,
    stderr: 'hagane: missing: No such file or directory\n',
    status: 1,
  });
});

describe.runIf(has('sha256sum'))('beside coreutils', () => {
  test.each([
    ['sha256sum', 'sha256', []],
    ['sha256sum', 'SHA-256', ['-b']],
    ['sha256sum', 'sha256', ['-bz']],
    ['sha256sum', 'sha256', ['-t', '--tag']],
    ['md5sum', 'md5', ['--tag', '-z']],
    ['sha1sum', 'sha1', ['-b', '-t']],
    ['b2sum', 'blake2b', ['--tag']],
    ['b2sum', 'blake2b', ['-l', '256', '--tag']],
  ])('%s (%s) %j', (tool, algorithm, flags) => {
    expectAs(tool, ['-a', algorithm], [...flags, ...files]);
  });

  test('the same complaints', () => {
    symlinkSync('loop', join(cwd, 'loop'));
    const missing = ['no such', "it's", 'x\ny', 'esc\x1b[0m', '#a', 'a#', '~a', 'a~', '{', '{a}'];
    const unreadable = ['folder', 'loop', 'n'.repeat(300)];
    const [ours, theirs] = expectAs('sha256sum', [], [...missing, ...unreadable, 'a']);
    expect(ours).toBe(theirs);
  });

  test.each([
    [[]],
    [['--quiet']],
    [['--status']],
    [['--ignore-missing']],
    [['--status', '--quiet']],
  ])('--check %j', (flags) => {
    const good = sum(files).stdout + sum(['--tag', ...files]).stdout;
    const list = Buffer.from(`${good}junk\n${A}  gone\n${A}  long\n${A}  folder\n`, 'latin1');
    const [ours, theirs] = expectAs('sha256sum', [], ['-c', ...flags], list);
    expect(ours).toBe(theirs);
  });

  test('b2sum lists show their own length', () => {
    expectAs(
      'b2sum',
      ['-a', 'blake2b'],
      ['-c'],
      spawn('b2sum', ['-l', '160', 'a'], { cwd }).stdout,
    );
  });
});

test.runIf(has('b3sum'))('beside b3sum', () => {
  expectAs('b3sum', ['-a', 'blake3'], files);
  expectAs('b3sum', ['-a', 'blake3'], ['-l', '100', '--no-names'], contents.long);
});

describe('--check', () => {
  const lines = [
    '# made by hand',
    '',
    `${A.toUpperCase()} a`,
    `  ${sha256Of('e')} *é鋼`,
    `${sha256Of('b')}\tb c`,
  ];
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['no last newline', lines.join('\n')],
    ['CRLF and a byte-order mark', `\ufeff${lines.join('\r\n')}\r\n`],
    ['spaces at the ends of lines', lines.join('\t \n')],
    ['CR', `${lines.join('\r')}\r`],
    ['joined lists', lines.map((line) => `\ufeff${line}\n`).join('')],
    ['UTF-16LE', utf16(`\ufeff${lines.join('\r\n')}\r\n`)],
    ['UTF-16BE', utf16(`\ufeff${lines.join('\n')}`).swap16()],
    ['UTF-16 with no mark', utf16(lines.join('\n'))],
  ])('reads a list with %s', (_, list) => {
    const stdout = Buffer.from('a: OK\né鋼: OK\nb c: OK\n').toString('latin1');
    expect(sum(['--check', '--strict'], list)).toEqual({ stdout, stderr: '', status: 0 });
  });

  test('reads tagged lists that mix algorithms', () => {
    const ours = [
      ['md5'],
      ['sha512_256'],
      ['sha3-384'],
      ['blake2s', '-l', '128'],
      ['shake128', '-l', '800'],
    ].map((flags) => sum(['--tag', 'a', '-a', ...flags]).stdout);
    const theirs = Object.entries({
      'SHA2-256': 'sha256',
      'SHA2-512/256': 'sha512-256',
      SHA512t256: 'sha512-256',
      RMD160: 'ripemd160',
      'BLAKE2B-512': 'blake2b512',
    }).map(([tag, name]) => `${tag}(a)= ${createHash(name).update(contents.a).digest('hex')}\n`);
    const list = `${ours.join('')}${theirs.join('')}sha256 (a) = ${A} \n`;
    expect(sum(['-c', '--strict'], list)).toEqual({
      stdout: 'a: OK\n'.repeat(11),
      stderr: '',
      status: 0,
    });
  });

  test.each([
    ['an empty list', [], '', /no properly formatted/],
    ['only comments', ['--status'], '# nothing\n', /no properly formatted/],
    ['only missing files', ['--ignore-missing'], `${A}  gone\n`, /no file was verified/],
    ['another algorithm', [], `${A.slice(32)}  a\n`, /1: .*32 digits, but SHA256 has 64.*-a/],
    ['a tag that -a cannot change', [], `MD5 (a) = ${A}\n`, /64 digits, but MD5 has 32\n/],
    ['a digest that was cut short', ['-a', 'blake3'], '81c4b7f7  a\n', /8 digits/],
    [
      'a bad line, strictly',
      ['--strict', '-w'],
      `${A}  a\n\\${A}  bad\\q\n`,
      /2: .*unknown escape/,
    ],
    ['a list that names itself', [], `${A}  -\n`, /the list itself/],
    ['an endless line', [], 'x'.repeat(70_000), /line 1 is longer than 65536/],
    ['a list in a code page', [], Buffer.from(`${A}  é\n`, 'latin1'), /not UTF-8/],
    ['a missing list', ['gone'], '', /gone: No such file/],
  ])('fails on %s', (_, flags, list, message) => {
    const { status, stderr } = sum(['-c', ...flags], list);
    expect(stderr).toMatch(message);
    expect(status).toBe(1);
  });
});

test.each([
  [['-a', 'sha257'], /unknown hash algorithm "sha257"/],
  [['-l', '128'], /does not apply to sha256/],
  [['-a', 'blake2b', '-l', '7'], /multiple of 8/],
  [['--quiet'], /only when verifying/],
  [['-c', '--tag'], /meaningless/],
  [['--tag', '-t'], /--text/],
  [['--chek'], /--check/],
])('refuses %j', (flags, message) => {
  const { status, stdout, stderr } = sum([...flags, 'a']);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

describe.runIf(process.platform === 'linux')('in a shell', () => {
  const shell = (script) =>
    spawn('bash', ['-c', script.replaceAll('SUM', '"$0" "$1" sum'), process.execPath, cli], {
      cwd,
    });

  test('takes names that are not UTF-8, or end in CR', () => {
    const { stdout, status } = shell(
      "printf 1 >$'\\xff'; printf 2 >$'\\xfe\\r'; SUM $'\\xff' $'\\xfe\\r' | tee list && SUM -c list",
    );
    expect([stdout, status]).toEqual([
      `${sha256Of('1')}  \xff\n\\${sha256Of('2')}  \xfe\\r\n\xff: OK\n\xfe\r: OK\n`,
      0,
    ]);
  });

  test('reads pipes, and reports a folder as input and a full disk', () => {
    expect(shell('SUM --no-names <(cat long) <(cat a)').stdout).toBe(
      `${sha256Of(contents.long)}\n${A}\n`,
    );
    expect(shell('SUM <folder')).toMatchObject({
      status: 1,
      stderr: 'hagane: -: Is a directory\n',
    });
    expect(shell('SUM a >/dev/full')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('write error'),
    });
  });

  test('goes on when its complaints cannot be written', () => {
    expect(shell('SUM --no-names missing long 2>/dev/full')).toMatchObject({
      status: 1,
      stdout: `${sha256Of(contents.long)}\n`,
    });
  });

  test.each(['SUM -a blake3 huge huge', 'SUM -a blake3 <huge'])(
    'stays under 150 MB: %s',
    (script) => {
      writeFileSync(join(cwd, 'huge'), '');
      truncateSync(join(cwd, 'huge'), 2 ** 30);
      writeFileSync(
        join(cwd, 'peak.cjs'),
        "process.on('exit', () => console.error(process.resourceUsage().maxRSS))",
      );
      const { status, stderr } = shell(`NODE_OPTIONS='-r ./peak.cjs' ${script}`);
      expect(status).toBe(0);
      expect(parseInt(stderr) * 1024).toBeLessThan(150e6);
    },
  );

  test.runIf(has('script'))('shows progress on a terminal, and erases it', () => {
    // `long` overfills the pipe, so the pause starts only once the command is reading.
    const slow = 'cat long; sleep 0.6; cat a';
    const { stdout } = shell(
      `export N="$0" C="$1" TERM=xterm; script -qec '(${slow}) | "$N" "$C" sum' /dev/null`,
    );
    expect(stdout).toMatch(/B\/s {2}-/);
    expect(stdout).toContain(
      `\r\x1b[K${sha256Of(Buffer.concat([contents.long, Buffer.from(contents.a)]))}  -`,
    );
  });
});
