// From a table of options to a command line, in nwaku's syntax.
import { Command, Option } from 'commander';
import { hideSecrets } from '../../node/log.js';
import { flagOf, type OptionSpec, type OptionTable } from '../../node/options/table.js';
import { checkLacked, lackedOptions } from './nwaku.js';

const description = `Run a Waku node. A flag takes its value as --flag=value, --flag value or --flag:value.

Each flag, such as --tcp-port, is also a variable (HAGANE_TCP_PORT) and a key of the config file (tcp-port). A flag wins over a variable, and a variable over the file.`;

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
export function parseFlags(
  groups: Record<string, OptionTable>,
  args: string[],
): Record<string, unknown> {
  const command = new Command('hagane node').description(description).configureOutput({
    outputError(text, write) {
      const line = text
        .replace(/^error: /, '')
        .trim()
        .replace(/\p{Cc}+/gu, ' ');
      write(`hagane: ${hideSecrets(line)}\n`);
    },
  });
  for (const [heading, table] of Object.entries(groups)) {
    command.optionsGroup(`${heading}:`);
    for (const [key, spec] of Object.entries(table)) command.addOption(optionFor(key, spec));
  }
  const keys = command.options.map((option) => option.attributeName());
  for (const lacked of lackedOptions) {
    command.addOption(new Option(`--${lacked.key} [value]`).hideHelp());
    command.on(`option:${lacked.key}`, (value: string | null) => {
      checkLacked(lacked, `--${lacked.key}`, value ?? true);
    });
  }
  const given = command.parse(args.flatMap(splitValue), { from: 'user' }).opts();
  return Object.fromEntries(Object.entries(given).filter(([key]) => keys.includes(key)));
}
