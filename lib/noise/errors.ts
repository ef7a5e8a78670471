import { withCode, type Coded } from '../errors.js';

type Fault =
  | 'PROTOCOL'
  | 'PATTERN'
  | 'MISSING_KEY'
  | 'UNUSED_KEY'
  | 'REUSED_KEY'
  | 'REJECTED_KEY'
  | 'OUT_OF_TURN'
  | 'SHORT_MESSAGE'
  | 'LONG_MESSAGE'
  | 'NONCE_EXHAUSTED'
  | 'REUSED_NONCE'
  | 'TIMEOUT'
  | 'TRUNCATED';

const kinds: Partial<Record<Fault, ErrorConstructor>> = {
  PROTOCOL: RangeError,
  PATTERN: RangeError,
  MISSING_KEY: TypeError,
  UNUSED_KEY: TypeError,
  SHORT_MESSAGE: RangeError,
  LONG_MESSAGE: RangeError,
};

/** An error with the code `ERR_HAGANE_NOISE_` + fault. */
export function noiseError(fault: Fault, message: string): Coded<Error> {
  return withCode(`ERR_HAGANE_NOISE_${fault}`, new (kinds[fault] ?? Error)(message));
}

/** Throws unless a message, or what goes into one, has from `min` to `max` bytes. */
export function checkMessageLength(name: string, length: number, min: number, max: number): void {
  if (length < min) {
    throw noiseError('SHORT_MESSAGE', `${name} must be at least ${min} bytes long; got ${length}`);
  }
  if (length > max) {
    throw noiseError('LONG_MESSAGE', `${name} must be at most ${max} bytes long; got ${length}`);
  }
}
