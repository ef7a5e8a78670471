// `hagane sum --check`, for one list.
import { isUtf8 } from 'node:buffer';
import { createReadStream, existsSync } from 'node:fs';
import type { SumFlags } from './command.js';
import { parseLine, type Entry } from './line.js';
import { readLines } from './list.js';
import type { Method } from './method.js';
import { bytesOf, escapeName, quoteName, STDIN } from './names.js';
import { FileQueue, type Outcome } from './queue.js';
import { readStdin } from './stdin.js';
import { complain, complainAbout, print } from './terminal.js';

/** Editors leave spaces at the ends of lines, but a file that really has such a name comes first. */
function withoutStraySpaces(entry: Entry): Entry {
  let end = entry.name.length;
  while (end > 1 && ' \t'.includes(entry.name[end - 1])) end--;
  if (end === entry.name.length || existsSync(bytesOf(entry.name))) return entry;
  const name = entry.name.slice(0, end);
  return name !== STDIN && existsSync(bytesOf(name)) ? { ...entry, name } : entry;
}

class ListCheck {
  readonly #queue = new FileQueue();
  readonly #label: string;
  #entries = 0;
  #malformed = 0;
  #firstFault = '';
  #unreadable = 0;
  #mismatched = 0;
  #matched = 0;

  constructor(
    private readonly list: string,
    private readonly untagged: Method,
    private readonly flags: SumFlags,
  ) {
    this.#label = list === STDIN ? 'standard input' : list;
  }

  async run(): Promise<boolean> {
    try {
      await this.#readList();
    } catch (error) {
      await this.#queue.drain();
      complainAbout(this.#label, error);
      return false;
    }
    await this.#queue.drain();
    this.#summarise();
    const faults = this.#unreadable + this.#mismatched + (this.flags.strict ? this.#malformed : 0);
    return this.#matched > 0 && faults === 0;
  }

  async #readList(): Promise<void> {
    const chunks = this.list === STDIN ? readStdin() : createReadStream(bytesOf(this.list));
    let number = 0;
    for await (const line of readLines(chunks)) {
      number++;
      const entry = parseLine(line, this.untagged);
      if (entry === undefined) continue;
      if (typeof entry === 'string') {
        await this.#reject(number, entry);
      } else if (entry.name === STDIN && this.list === STDIN) {
        await this.#reject(number, 'standard input is the list itself');
      } else {
        this.#entries++;
        const listed = withoutStraySpaces(entry);
        await this.#queue.add(listed.name, listed.method, (outcome) => {
          this.#judge(listed, outcome);
        });
      }
    }
  }

  async #reject(number: number, reason: string): Promise<void> {
    const fault = `${quoteName(this.#label)}: ${number}: improperly formatted checksum line: ${reason}`;
    if (this.#malformed++ === 0) this.#firstFault = fault;
    if (!this.flags.warn) return;
    await this.#queue.drain();
    complain(fault);
  }

  #judge({ name, hex }: Entry, outcome: Outcome): void {
    const say = (verdict: string): void => {
      if (!this.flags.status)
        print(`${name.includes('\n') ? `\\${escapeName(name)}` : name}: ${verdict}\n`);
    };
    if ('error' in outcome) {
      if (this.flags.ignoreMissing && (outcome.error as NodeJS.ErrnoException).code === 'ENOENT')
        return;
      this.#unreadable++;
      complainAbout(name, outcome.error);
      if (!isUtf8(bytesOf(name)))
        complain('that name is not UTF-8: was the list saved in a code page?');
      say('FAILED open or read');
    } else if (outcome.hex === hex) {
      this.#matched++;
      if (!this.flags.quiet) say('OK');
    } else {
      this.#mismatched++;
      say('FAILED');
    }
  }

  #summarise(): void {
    const label = quoteName(this.#label);
    if (this.#entries === 0) {
      if (this.#firstFault && !this.flags.warn && !this.flags.status) complain(this.#firstFault);
      complain(`${label}: no properly formatted checksum lines found`);
      return;
    }
    if (this.flags.status) return;
    const warn = (count: number, one: string, several: string, fault: string): void => {
      if (count > 0) complain(`WARNING: ${count} ${count === 1 ? one : several} ${fault}`);
    };
    warn(this.#malformed, 'line is', 'lines are', 'improperly formatted');
    warn(this.#unreadable, 'listed file', 'listed files', 'could not be read');
    warn(this.#mismatched, 'computed checksum', 'computed checksums', 'did NOT match');
    if (this.flags.ignoreMissing && this.#matched === 0) complain(`${label}: no file was verified`);
  }
}

/** Whether at least one file matched, and none failed. */
export function checkList(list: string, untagged: Method, flags: SumFlags): Promise<boolean> {
  return new ListCheck(list, untagged, flags).run();
}
