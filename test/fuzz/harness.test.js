import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../support/process.js';
import { launch } from './launch.js';

const [folder, otherFolder] = [temporaryFolder(), temporaryFolder()];

const planted = (fault, timeout) => () =>
  launch('planted', { folder, timeout, env: { HAGANE_PLANTED: fault } });

test.each([
  ['unchecked', /unchecked\(.*threw a foreign error/],
  ['crash', /ended with SIGKILL/],
  ['slow', /over the cap on time/],
  ['greedy', /over the cap on memory/],
])('the fuzzer catches the fault "%s"', (fault, report) => {
  expect(planted(fault)).toThrow(report);
});

test('it ends a case that never would', () => {
  expect(planted('endless', 300)).toThrow(/ETIMEDOUT/);
});

test('a fuzzed process writes only to its own folder', () => {
  const path = join(otherFolder, 'file');
  expect(planted(`write=${path}`)).toThrow(/ERR_ACCESS_DENIED/);
  expect(existsSync(path)).toBe(false);
});

test('it dials only its own ports', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  expect(planted(`dial=${server.address().port}`)).toThrow(/tried to dial/);
});
