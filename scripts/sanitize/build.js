// Builds native/test/sanitized, and says how to run programs on its addon.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../build/project.js';
import { run } from '../build/step.js';
import { npmTool } from '../prebuilds/tools.js';

const compiler = 'clang-19';
const project = join(root, '.cache/sanitized');

export const buildFolder = join(project, 'build');

export function buildSanitized() {
  const cmakeJs = join(npmTool('cmake-js@8.0.0'), 'bin/cmake-js');
  const folders = ['--directory', 'native/test/sanitized', '--out', buildFolder];
  const command = [process.execPath, cmakeJs, 'build', ...folders, '--generator', 'Ninja'];
  run(`building with sanitizers (needs ${compiler}, CMake and Ninja)`, command, {
    env: { ...process.env, CC: compiler },
  });
}

/** The environment in which Node loads the sanitized addon in place of the checkout's own. */
export function sanitizedEnvironment() {
  const runtime = `libclang_rt.asan-${process.arch === 'x64' ? 'x86_64' : 'aarch64'}.so`;
  const path = execFileSync(compiler, [`-print-file-name=${runtime}`], { encoding: 'utf8' });
  return {
    ...process.env,
    // Node itself is not instrumented, so the run-time library has to be there before it starts.
    LD_PRELOAD: path.trim(),
    // Node leaves memory to the end of the process, and the addon handles a failed allocation.
    ASAN_OPTIONS:
      'detect_leaks=0:allocator_may_return_null=1:malloc_context_size=0:quarantine_size_mb=32',
    // node-gyp-build looks for build/Release in this folder.
    HAGANE_PREBUILD: project,
    HAGANE_GUARD_ADDON: join(buildFolder, 'guard.node'),
  };
}
