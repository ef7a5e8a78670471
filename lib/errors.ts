/** Every error of ours has a `code` of this form. */
export type ErrorCode = `ERR_HAGANE_${string}`;
export type Coded<Kind extends Error> = Kind & { code: ErrorCode };

export function withCode<Kind extends Error>(code: ErrorCode, error: Kind): Coded<Kind> {
  return Object.assign(error, { code });
}

/** Names a value for an error message. Strings and bytes may be secrets, so only their kind shows. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case 'number':
      return `the number ${value}`;
    case 'bigint':
      return BigInt.asIntN(130, value) === value ? `the bigint ${value}n` : 'a huge bigint';
    case 'boolean':
    case 'undefined':
      return String(value);
    case 'object': {
      if (value === null) return 'null';
      const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
      return `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind === 'Object' ? 'object' : kind}`;
    }
    default:
      return `a ${typeof value}`;
  }
}

export function invalidType(name: string, expected: string, value: unknown, hint = ''): TypeError {
  const message = `${name} must be ${expected}; got ${describe(value)}${hint && `. ${hint}`}`;
  return withCode('ERR_HAGANE_INVALID_TYPE', new TypeError(message));
}

/** `expected` reads like `32 bytes` or `at least 16 bytes`. */
export function invalidLength(name: string, expected: string, length: number): RangeError {
  const message = `${name} must be ${expected} long; got ${length}`;
  return withCode('ERR_HAGANE_INVALID_LENGTH', new RangeError(message));
}

export function outOfRange(name: string, expected: string, value: unknown): RangeError {
  const message = `${name} must be ${expected}; got ${describe(value)}`;
  return withCode('ERR_HAGANE_OUT_OF_RANGE', new RangeError(message));
}

export function usedAfterClear(what: string): Error {
  return withCode('ERR_HAGANE_CLEARED', new Error(`this ${what} was wiped by clear()`));
}

export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value !== 'number') throw invalidType(name, 'a number', value);
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw outOfRange(name, `an integer from ${min} to ${max}`, value);
}

export function checkString(name: string, value: unknown): string {
  if (typeof value !== 'string') throw invalidType(name, 'a string', value);
  return value;
}

/** An optional switch. */
export function checkFlag(name: string, value: unknown, fallback = false): boolean {
  if (value === undefined) return fallback;
  if (typeof value !== 'boolean') throw invalidType(name, 'true or false', value);
  return value;
}

/** An optional options object. Bytes are refused, or a key put in its place would be ignored. */
export function checkOptions<Options extends object>(options?: Options): Partial<Options> {
  const value: unknown = options;
  if (options === undefined) return {};
  if (Object.prototype.toString.call(value) === '[object Object]') return options;
  throw invalidType('options', 'an object', value);
}

export function invalidOption(message: string): TypeError {
  return withCode('ERR_HAGANE_INVALID_OPTION', new TypeError(message));
}

/** An option that went unnoticed would silently change the result. */
export function readOptions<Options extends object>(
  owner: string,
  options: Options | undefined,
  known: readonly string[],
): Partial<Options> {
  const checked = checkOptions(options);
  for (const name in checked) {
    if (!known.includes(name) && checked[name] !== undefined) {
      const takes = known.length > 0 ? `takes ${known.join(', ')}` : 'takes no options';
      throw invalidOption(`${owner} ${takes}; got the option ${JSON.stringify(name)}`);
    }
  }
  return checked;
}
