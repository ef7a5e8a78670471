// Options as data: one table serves a function's argument, the command line and its help.
import { checkOptions } from '../../errors.js';
import { invalidText } from '../../waku/quote.js';
import type { Kind } from './kinds.js';

/** One option. Its flag is its key in kebab case. */
export interface OptionSpec {
  kind: Kind<unknown>;
  help: string;
  /** As a user would give it. Without one, the option may stay undefined. */
  fallback?: unknown;
}

/** Options by their key in camelCase. */
export type OptionTable = Record<string, OptionSpec>;

/** A table's options, checked and with their defaults filled in. */
export type Settings<Table extends OptionTable> = {
  [Key in keyof Table]:
    | ReturnType<Table[Key]['kind']['parse']>
    | (Table[Key] extends { fallback: unknown } ? never : undefined);
};

/** `tcpPort` as `--tcp-port`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Checks what a user gave against a table. `nameOf` gives a key as that user knows it. */
export function resolveOptions<Table extends OptionTable>(
  table: Table,
  options: object | undefined,
  nameOf: (key: string) => string = String,
): Settings<Table> {
  const given = checkOptions(options) as Record<string, unknown>;
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(table, key));
  if (unknown !== undefined) {
    const rule = `an option must be one of ${Object.keys(table).map(nameOf).join(', ')}`;
    throw invalidText('ERR_HAGANE_INVALID_OPTION', rule, unknown);
  }
  const entries = Object.entries(table).map(([key, { kind, fallback }]) => {
    const { [key]: value = fallback } = given;
    return [key, value === undefined ? undefined : kind.parse(nameOf(key), value)];
  });
  return Object.fromEntries(entries) as Settings<Table>;
}
