// With no limit at all, these select every kernel. native/test/check.h has the same list.
export const cpuLevels = [
  '-ifma,-sha,-vaes',
  '-avx512',
  '-avx512,-sha,-vaes,-vpclmul',
  '-avx2,-bmi,-adx',
  'portable',
];
