import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { info } from 'hagane';
import { hashes } from 'hagane/digest';
import { expect, test } from 'vitest';

const { version, binary, cpu, kernels } = info();
const limit = process.env.HAGANE_CPU ?? '';

test('info() names the build and a kernel for every hash', () => {
  expect(version).toBe(createRequire(import.meta.url)('hagane/package.json').version);
  expect(existsSync(binary)).toBe(true);
  expect(Object.keys(kernels)).toEqual(expect.arrayContaining(hashes.map(({ name }) => name)));
});

test('HAGANE_CPU limits the features, and the features choose the kernels', () => {
  for (const word of limit.split(',')) expect(cpu).not.toContain(word.slice(1));
  if (limit === 'portable') expect(cpu).toEqual([]);
  if (cpu.length === 0) expect([...new Set(Object.values(kernels))]).toEqual(['portable']);
  // A build without intrinsics has no hash kernels to choose from.
  if (process.arch !== 'x64' || hashes.every(({ name }) => kernels[name] === 'portable')) return;
  const widest = ['avx512', 'avx2'].find((feature) => cpu.includes(feature)) ?? 'portable';
  expect(kernels.blake3).toBe(widest);
  for (const { name } of hashes) {
    const onShaNi = /^sha2(24|56)$/.test(name) && cpu.includes('sha') && widest !== 'avx512';
    expect(kernels[`${name}.many`], name).toBe(onShaNi ? 'sha-ni' : widest);
  }
  const scalar = cpu.includes('bmi') && (cpu.includes('prefer-scalar') || !cpu.includes('avx2'));
  const blake2 = scalar ? 'bmi' : cpu.includes('avx2') ? 'avx2' : 'portable';
  expect([kernels.blake2b, kernels.blake2s]).toEqual([blake2, blake2]);
  if (!cpu.includes('sha') && cpu.includes('avx2') && cpu.includes('bmi'))
    expect(kernels.sha1).toBe('avx2');
  expect([kernels.sha1 === 'sha-ni', kernels.sha256 === 'sha-ni']).toEqual(
    Array(2).fill(cpu.includes('sha')),
  );
});
