const levels = {
  x64: ['-ifma,-sha,-vaes', '-avx512', '-avx512,-sha,-vaes,-vpclmul,-prefer-scalar', '-avx2,-adx'],
  arm64: ['-prefer-scalar'],
};

// With no limit at all, these select every kernel. native/test/check.h has the same lists.
export const cpuLevels = [...(levels[process.arch] ?? []), 'portable'];
