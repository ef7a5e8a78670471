// Which operations this build has in which tier.
import { withCode } from '../errors.js';
import { native } from '../native/intops.js';
import type { ImplementationName } from './types.js';

/** A tier as the C headers spell it. */
export interface Tier {
  readonly name: string;
  /** The error for something that the tier lacks. */
  readonly lacks: (what: string) => Error;
}

/** Runs an operation on the scratch area. */
export type Step = () => void;

const rows = native.rows.split(',');
const { run } = native;

function tier(name: string, publicName: string, reason = 'the addon is of another version'): Tier {
  const lacks = (what: string): Error => {
    const message = `this build has no ${publicName} ${what}: ${reason}`;
    return withCode('ERR_HAGANE_UNAVAILABLE', new Error(message));
  };
  return { name, lacks };
}

/** Each operation's best tier. */
export const dispatched = tier('dispatch', 'dispatched');

/** Every tier, built in or not. */
export const tiers: Record<ImplementationName, Tier> = {
  pure: tier('pure', 'pure'),
  intrinsics: tier('intrinsics', 'intrinsics', native.whyNoIntrinsics),
  inlineC: tier('inline_c', 'inlineC', native.whyNoInlineC),
  inlineAsm: tier('inline_asm', 'inlineAsm', native.whyNoInlineAsm),
};

/** Whether this build has any operation of the tier. */
export function isBuiltIn({ name }: Tier): boolean {
  return rows.some((row) => row.startsWith(`${name} `));
}

/** The step for an operation such as `carryingAdd`. It throws if the tier has no such operation. */
export function stepOf({ name, lacks }: Tier, type: string, operation: string): Step {
  const inC = operation.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const row = rows.indexOf(`${name} ${type}_${inC}`);
  return () => {
    if (row < 0) throw lacks(`${type}.${operation}`);
    run(row);
  };
}
