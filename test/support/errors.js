import { expect } from 'vitest';

/** Asserts that a call throws this kind of error, with `ERR_HAGANE_` + code. Returns the error. */
export function expectError(call, kind, code, message) {
  let error;
  try {
    call();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(kind);
  expect(error.code).toBe(`ERR_HAGANE_${code}`);
  if (message) expect(error.message).toMatch(message);
  return error;
}
