// What shows only in a process of its own: size, growth, workers and loading.
import { expect, test } from 'vitest';
import { runModule } from '../support/process.js';

const result = (source, options) => JSON.parse(runModule(source, options));

test('input past 2 GiB and streams past 4 GiB', () => {
  // The expected values are from OpenSSL and b3sum, reading /dev/zero.
  const digests = result(`
    import { blake3, sha256 } from 'hagane/digest';
    const zeros = new Uint8Array(2 ** 31 + 65);
    const both = (hash) => {
      const hasher = hash.create().update(zeros);
      return [hasher.clone().finish(), hasher.update(zeros).finish()];
    };
    console.log(JSON.stringify([...both(sha256), ...both(blake3), blake3(zeros)]));`);
  expect(digests).toEqual([
    '22a637d779e99804d019b5d604210f2bfc664571d2e507a1d1fdeb68da569d04',
    '767e056ee822a6e969039eead7382ea2a13d3d0b6d3e75d11509b69ec30a568f',
    'cb1081c85b86b3dd156245492b6db5d09a8cc6f76dbbd82d0c522f9517724808',
    '7218a99fd73386307c26ea33d6cde147d2d964b0be5cfccd017743d3ad887de3',
    'cb1081c85b86b3dd156245492b6db5d09a8cc6f76dbbd82d0c522f9517724808',
  ]);
});

test('a loop that makes millions of hashers does not grow', () => {
  const growth = result(`
    import { blake3, hmac, sha256 } from 'hagane/digest';
    const key = new Uint8Array(32);
    const mac = hmac(sha256, key);
    const rssAfter = (count) => {
      for (let i = 0; i < count; i++) [sha256, blake3, mac][i % 3].create().update(key);
      return process.memoryUsage.rss();
    };
    const early = rssAfter(300_000);
    console.log(rssAfter(2_000_000) - early);`);
  // Keeping them all would take 1.5 GB.
  expect(growth).toBeLessThan(150e6);
});

test('workers load the addon at once, and may end in the middle of a call', () => {
  const { answers, expected } = result(`
    import { once } from 'node:events';
    import { Worker } from 'node:worker_threads';
    const source = \`
      import { parentPort, workerData } from 'node:worker_threads';
      const { blake3, hashFile, sha256 } = await import(workerData.url);
      let digest = sha256.text('start');
      for (let i = 0; i < 20_000; i++) digest = sha256(digest);
      void blake3.async(new Uint8Array(1 << 28));
      void hashFile(sha256, process.execPath);
      await sha256.async(new Uint8Array(1 << 28), {
        onProgress() {
          parentPort.postMessage(String(digest));
          if (workerData.exits) process.exit();
        },
      });\`;
    const url = import.meta.resolve('hagane/digest');
    const answers = await Promise.all(Array.from({ length: 8 }, async (_, i) => {
      const worker = new Worker(source, { eval: true, workerData: { url, exits: i % 2 === 0 } });
      const [answer] = await once(worker, 'message');
      await worker.terminate();
      return answer;
    }));
    const { sha256 } = await import(url);
    let expected = sha256.text('start');
    for (let i = 0; i < 20_000; i++) expected = await sha256.async(expected);
    console.log(JSON.stringify({ answers, expected }));`);
  expect(answers).toEqual(Array(8).fill(expected));
});

test('input that nothing else holds survives collection during async', () => {
  const [got, expected] = result(
    `
    import { sha256 } from 'hagane/digest';
    const make = () => new Uint8Array(1 << 23).fill(7);
    console.log(JSON.stringify([await sha256.async(make(), { onProgress: () => gc() }), sha256(make())]));`,
    { nodeFlags: ['--expose-gc'] },
  );
  expect(got).toBe(expected);
});

test('V8 can optimise the short path', () => {
  const trace = runModule(
    `
    import { sha256 } from 'hagane/digest';
    for (let i = 0, digest = sha256.text(''); i < 500_000; i++) digest = sha256(digest);`,
    { nodeFlags: ['--trace-opt'] },
  );
  expect(trace).toMatch(/completed (optimizing|compiling)/);
  expect(trace.split('aborted optimizing').length).toBeLessThan(10);
});

test('hagane/digest loads no third-party module but the addon loader', () => {
  const packages = result(`
    import { createRequire, register } from 'node:module';
    register('data:text/javascript,' + encodeURIComponent(\`
      export function load(url, context, next) {
        if (url.includes('/node_modules/')) throw new Error(url);
        return next(url, context);
      }\`));
    await import('hagane/digest');
    const paths = Object.keys(createRequire(import.meta.url).cache);
    console.log(JSON.stringify([...new Set(paths.flatMap((path) => /node_modules.([\\w@-]+)/.exec(path)?.[1] ?? []))]));`);
  expect(packages).toEqual(['node-gyp-build']);
});
