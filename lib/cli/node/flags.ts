// From a table of options to a command line, in nwaku's syntax.
import { Command, Option } from 'commander';
import { flagOf, type OptionSpec, type OptionTable } from '../../node/options/table.js';

function optionFor(key: string, { kind, help, fallback }: OptionSpec): Option {
  const value = kind.placeholder ? `<${kind.placeholder}>` : '[bool]';
  const shown = typeof fallback === 'object' ? undefined : (fallback as string | undefined);
  const notes = `${kind.isList ? '; repeatable' : ''}${shown === undefined ? '' : ` (default: ${shown})`}`;
  const option = new Option(`${flagOf(key)} ${value}`, help + notes);
  return kind.isList
    ? option.argParser((item, items: string[] | undefined) => [...(items ?? []), item])
    : option;
}

/** Splits `--flag:value`, and `--flag=value` too: an unknown flag is printed, and may hold a key. */
function splitValue(argument: string): string[] {
  return /^(--?[^=:]+)[=:](.*)$/s.exec(argument)?.slice(1) ?? [argument];
}

/** The flags that were given, as text by their key. Prints help, or a bad flag, and exits. */
export function parseFlags(table: OptionTable, args: string[]): Record<string, unknown> {
  const command = new Command('hagane node')
    .description(
      'Run a Waku node. A flag takes its value as --flag=value, --flag value or --flag:value.',
    )
    .configureOutput({
      outputError(text, write) {
        write(
          `hagane: ${text
            .replace(/^error: /, '')
            .trim()
            .replace(/\p{Cc}+/gu, ' ')}\n`,
        );
      },
    });
  for (const [key, spec] of Object.entries(table)) command.addOption(optionFor(key, spec));
  return command.parse(args.flatMap(splitValue), { from: 'user' }).opts();
}
