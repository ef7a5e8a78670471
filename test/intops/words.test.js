import { isDeepStrictEqual } from 'node:util';
import * as intops from 'hagane/intops';
import { describe, expect, test } from 'vitest';
import { tierFlags } from '../../scripts/build/project.js';
import { expectError } from '../support/errors.js';
import { isFlag, operandsOf, operationsOf, types } from './reference.js';

const { implementation, implementations, u32, u64, i64 } = intops;

function argumentsOf(type, { parameters }, operands) {
  return operands.map((x, i) => (isFlag(parameters[i]) ? x === 1n : type.word(x)));
}

function disagreements(functions, type, operation) {
  return operandsOf(type, operation).filter((operands) => {
    const got = functions[operation.name](...argumentsOf(type, operation, operands));
    return !isDeepStrictEqual(got, operation.exact(...operands));
  });
}

describe.each(types)('$name', (type) => {
  const ours = intops[type.name];
  const operations = operationsOf(type);

  test('has these operations and no others', () => {
    const names = new Set(operations.map(({ name }) => name));
    expect(Object.keys(ours).sort()).toEqual([...names].sort());
  });

  test.each(operations)('$name($parameters) agrees with BigInt', (operation) => {
    expect(disagreements(ours, type, operation)).toEqual([]);
    expect(disagreements(implementation('pure')[type.name], type, operation)).toEqual([]);
  });

  test.each(operations)('$name($parameters) names a bad argument', (operation) => {
    const good = argumentsOf(
      type,
      operation,
      operation.parameters.map((_, i) => BigInt(i)),
    );
    const otherWidth = type.bits === 32 ? 1n : 1;
    const outside = [type.min - 1n, type.max + 1n, 1n << 200n].map(type.word);
    if (type.bits === 32) outside.push(0.5, NaN, Infinity);
    operation.parameters.forEach((name, i) => {
      const refuses = (value, kind, code) =>
        expectError(
          () => ours[operation.name](...good.with(i, value)),
          kind,
          code,
          RegExp(`^${name} must be`),
        );
      const wrongTypes = [otherWidth, '1', null, {}, isFlag(name) ? type.word(1) : true];
      if (name !== 'd') wrongTypes.push(undefined);
      for (const value of wrongTypes) refuses(value, TypeError, 'INVALID_TYPE');
      if (!isFlag(name)) for (const value of outside) refuses(value, RangeError, 'OUT_OF_RANGE');
    });
  });
});

test.each(implementations)('%s agrees with BigInt, or says that it lacks the operation', (name) => {
  const checked = types.flatMap((type) =>
    operationsOf(type).filter((operation) => {
      let wrong;
      try {
        wrong = disagreements(implementation(name)[type.name], type, operation);
      } catch (error) {
        expect(error.code).toBe('ERR_HAGANE_UNAVAILABLE');
        expect(error.message).toContain(`no ${name} ${type.name}.${operation.name}`);
        return false;
      }
      expect(wrong, `${type.name}.${operation.name}`).toEqual([]);
      return true;
    }),
  );
  expect(checked.map((operation) => operation.name)).toContain('carryingAdd');
});

test('a signed flag stays clear when the carry undoes an overflow', () => {
  const [min, max] = [-(2n ** 63n), 2n ** 63n - 1n];
  expect(i64.carryingAdd(min, -1n, true)).toEqual({ result: min, carry: false });
  expect(i64.borrowingSub(max, -1n, true)).toEqual({ result: max, borrow: false });
  expect(i64.borrowingSub(0n, min, true)).toEqual({ result: max, borrow: false });
});

test('a zero divisor and a quotient that does not fit throw', () => {
  for (const [{ narrowingDiv }, word] of [
    [u32, Number],
    [u64, BigInt],
  ]) {
    const divide =
      (...operands) =>
      () =>
        narrowingDiv(...operands.map(word));
    expectError(divide(0, 1, 0), RangeError, 'OUT_OF_RANGE', /^divisor must be at least 1/);
    expectError(divide(5, 0, 2), RangeError, 'OUT_OF_RANGE', /quotient to fit/);
    expectError(divide(2, 0, 2), RangeError, 'OUT_OF_RANGE', /quotient to fit/);
  }
});

describe('implementation', () => {
  const flags = {
    intrinsics: 'HAGANE_NO_INTRINSICS',
    inlineC: 'HAGANE_NO_INLINE_C',
    inlineAsm: 'HAGANE_NO_INLINE_ASM',
  };
  const hasEveryTier = ['x64', 'arm64'].includes(process.arch) && process.platform !== 'win32';

  test.runIf(hasEveryTier).each(Object.entries(flags))('%s is there unless %s', (name, flag) => {
    const forbidden = tierFlags().includes(flag);
    expect(implementations.includes(name)).toBe(!forbidden);
    if (forbidden) return void expectError(() => implementation(name), Error, 'UNAVAILABLE', flag);
    const { u32, u64 } = implementation(name);
    expect(u64.carryingAdd(12n, 34n, false)).toEqual({ result: 46n, carry: false });
    expectError(() => u32.wideningMul(1, 2), Error, 'UNAVAILABLE', /no such operation/);
  });

  test('refuses other names', () => {
    for (const name of ['dispatch', 'inline_c', 'toString', '']) {
      expectError(
        () => implementation(name),
        RangeError,
        'OUT_OF_RANGE',
        /one of pure, intrinsics/,
      );
    }
    expectError(() => implementation(), TypeError, 'INVALID_TYPE');
  });
});
