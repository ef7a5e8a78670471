import { fileURLToPath } from 'node:url';
import { checkString, withCode } from '../errors.js';
import { operationsOf } from './operations.js';
import { dispatched, isBuiltIn, tiers } from './tiers.js';
import type {
  Implementation,
  ImplementationName,
  UnsignedOperations,
  WordOperations,
} from './types.js';

export { limbs } from './limbs.js';
export type { Implementation, ImplementationName, UnsignedOperations, WordOperations };

const best = operationsOf(dispatched);

/** Operations on numbers from 0 to 2^32 - 1. */
export const u32: UnsignedOperations<number> = best.u32;
/** Operations on bigints from 0 to 2^64 - 1. */
export const u64: UnsignedOperations<bigint> = best.u64;
/** Operations on numbers from -2^31 to 2^31 - 1. */
export const i32: WordOperations<number> = best.i32;
/** Operations on bigints from -2^63 to 2^63 - 1. */
export const i64: WordOperations<bigint> = best.i64;

const knownNames = Object.keys(tiers) as ImplementationName[];
const made: Partial<Record<ImplementationName, Implementation>> = {};

/** The implementations that this build has. `'pure'` is always one. */
export const implementations: readonly ImplementationName[] = Object.freeze(
  knownNames.filter((name) => isBuiltIn(tiers[name])),
);

/**
 * One implementation, with no fallback. Throws if it is not built in, and so does a call to an
 * operation that it lacks. Only `'pure'` has them all.
 */
export function implementation(name: ImplementationName): Implementation {
  checkString('name', name);
  if (!knownNames.includes(name)) {
    const message = `name must be one of ${knownNames.join(', ')}; got "${name.slice(0, 40)}"`;
    throw withCode('ERR_HAGANE_OUT_OF_RANGE', new RangeError(message));
  }
  if (!implementations.includes(name)) throw tiers[name].lacks('implementation');
  return (made[name] ??= operationsOf(tiers[name]));
}

/** The absolute path of the folder that holds `hagane/intops.h`, for another addon's build. */
export const includeDir: string = fileURLToPath(
  new URL('../../native/core/intops/include', import.meta.url),
);
