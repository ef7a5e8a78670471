// What each binary asks of the system that loads it, and what it offers.
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { headersPackage, targets } from '../../scripts/prebuilds/targets.js';
import { npmTool } from '../../scripts/prebuilds/tools.js';
import { run } from '../support/process.js';

const entryPoints = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];
const nodeApi8 = Object.values(
  createRequire(import.meta.url)(npmTool(headersPackage)).symbols.v8,
).flat();
const cLibrary =
  /^(__)?(bzero|[cm]alloc|free|getauxval|getenv|mem\w+|snprintf|str\w+|sysctlbyname)(_chk)?$/;

const on = (system) => targets.filter(({ platform }) => platform === system);
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, part]) => part).sort();
const beyondNodeApi = (names) => names.filter((name) => !nodeApi8.includes(name));

describe.each(on('linux'))('$name', ({ binary, arch, libc }) => {
  const headers = run('llvm-readelf', ['--file-header', '--segments', '--dynamic', '-V', binary]);
  const symbols = (kind) => found(run('llvm-nm', ['--dynamic', kind, binary]), / \w (\w+)/g);

  test('suits the processor and any page size, with no executable stack', () => {
    expect(headers).toMatch({ x64: /Machine:.*X86-64/, arm64: /Machine: +AArch64/ }[arch]);
    const alignment = { x64: '0x1000', arm64: '0x10000' }[arch];
    expect(new Set(found(headers, /^ +LOAD .* (\w+)$/gm))).toEqual(new Set([alignment]));
    expect(headers).toMatch(/GNU_STACK .* RW /);
  });

  test('needs only Node-API 8 and an old C library', () => {
    expect(found(headers, /NEEDED.*\[(.*)\]/g)).toEqual([
      libc === 'musl' ? 'libc.so' : 'libc.so.6',
    ]);
    const minors = found(headers, /GLIBC_2\.(\d+)/g).map(Number);
    expect(minors.length > 0).toBe(libc === 'glibc');
    expect(Math.max(...minors)).toBeLessThanOrEqual(17);
    const imports = beyondNodeApi(symbols('--undefined-only'));
    expect(imports.filter((name) => !cLibrary.test(name))).toEqual([]);
    expect(imports, "zig's own memset is slow").toContain('memset');
  });

  test('exports only the entry points', () => {
    expect(symbols('--defined-only')).toEqual(entryPoints);
  });
});

describe.each(on('darwin'))('$name', ({ binary, arch }) => {
  const dump = (...flags) => run('llvm-objdump', ['--macho', ...flags, binary]);

  test('suits the processor and the oldest system, and is signed where it must be', () => {
    const headers = dump('--private-headers');
    expect(headers).toMatch({ x64: /X86_64 +ALL/, arm64: /ARM64 +ALL/ }[arch]);
    expect(headers).toContain({ x64: 'minos 10.15', arm64: 'minos 11.0' }[arch]);
    if (arch === 'arm64') expect(headers).toContain('LC_CODE_SIGNATURE');
  });

  test('needs only Node-API 8 and the system library', () => {
    const libraries = found(dump('--dylibs-used'), /^\t(\S+)/gm);
    expect(libraries).toEqual(['/usr/lib/libSystem.B.dylib', '@rpath/hagane.node']);
    const fromHost = found(dump('--bind', '--lazy-bind'), /flat-namespace +_(\w+)/g);
    expect(fromHost).toContain('napi_get_cb_info');
    expect(beyondNodeApi(fromHost)).toEqual([]);
  });

  test('exports only the entry points', () => {
    const exported = found(dump('--exports-trie'), /^0x\w+ +_(\w+)/gm);
    expect(exported).toEqual(entryPoints);
  });
});

describe.each(on('win32'))('$name', ({ binary, arch }) => {
  const read = (flag) => run('llvm-readobj', [flag, binary]);

  test('is a relocatable library for the processor', () => {
    const machine = { x64: 'MACHINE_AMD64', arm64: 'MACHINE_ARM64' }[arch];
    for (const part of [machine, 'IMAGE_FILE_DLL', 'DYNAMIC_BASE', 'NX_COMPAT'])
      expect(read('--file-headers')).toContain(part);
  });

  test('needs only what Windows 10 comes with, and no program by name', () => {
    const imports = read('--coff-imports');
    const libraries = found(imports, /Name: (.*)/g).filter(
      (name) => !name.startsWith('api-ms-win-crt-'),
    );
    expect(libraries).toEqual(['KERNEL32.dll']);
    expect(imports, "zig's own memset is slow").toContain('Symbol: memset');
  });

  test('exports only the entry points', () => {
    expect(found(read('--coff-exports'), /Name: (.+)/g)).toEqual(entryPoints);
  });
});
