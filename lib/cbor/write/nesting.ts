// Knows what is open in a CborWriter, and refuses any step that would make the output ill-formed.
import { withCode } from '../../errors.js';

/** What the writer is inside. `custom` is the one value that a `writeCbor` method owes. */
export type Container = 'array' | 'object' | 'text' | 'bytes' | 'custom';

/** `tagged` and `taggedField` mean that a tag was written, and that its value is due. */
const enum Due {
  value,
  name,
  field,
  tagged,
  taggedField,
  chunk,
}

/** One open container. */
interface Level {
  kind: Container | 'top';
  due: Due;
  /** The items or fields that were promised, or -1. */
  length: number;
  count: number;
  /** A block or `writeCbor` is running in it, and must not end it. */
  held: boolean;
  outer: Level | undefined;
  /** The level last used inside this one, kept so that each record does not allocate its own. */
  inner: Level | undefined;
}

/** Enough to return to an earlier step, provided that its level has not ended since. */
export interface Mark {
  level: Level;
  due: Due;
  count: number;
}

const names = {
  top: 'nothing',
  array: 'an array',
  object: 'an object',
  text: 'a text string',
  bytes: 'a byte string',
  custom: 'a writeCbor method',
};

function newLevel(outer?: Level): Level {
  return {
    kind: 'top',
    due: Due.value,
    length: -1,
    count: 0,
    held: false,
    outer,
    inner: undefined,
  };
}

function outOfOrder(message: string): Error {
  return withCode('ERR_HAGANE_CBOR_STATE', new Error(message));
}

function expected({ kind, due }: Level): string {
  if (due === Due.name) return 'a name or the end of the object';
  if (due === Due.field) return 'the value of a field';
  if (due === Due.chunk) return `a chunk or the end of ${names[kind]}`;
  if (due !== Due.value) return 'the value of a tag';
  return kind === 'array' ? 'a value or the end of the array' : 'a value';
}

function unexpected(level: Level, step: string): Error {
  return outOfOrder(`expected ${expected(level)}; got ${step}`);
}

function wrongCount({ kind, length }: Level, count: number): Error {
  const promise =
    kind === 'custom' ? 'must write one value' : `was begun with a length of ${length}`;
  const message = `${names[kind]} ${promise}; got ${count}`;
  return withCode('ERR_HAGANE_CBOR_LENGTH', new RangeError(message));
}

/** The open containers. A step that throws changes nothing. */
export class Nesting {
  private level = newLevel();

  /** Counts a value, or the start of one. */
  value(): void {
    const { level } = this;
    if (level.due === Due.value) countItem(level);
    else if (level.due === Due.field || level.due === Due.taggedField) level.due = Due.name;
    else if (level.due === Due.tagged) level.due = Due.value;
    else throw unexpected(level, 'a value');
  }

  /** Counts a name with its value. */
  field(): void {
    const { level } = this;
    if (level.due !== Due.name) throw unexpected(level, 'a name');
    countItem(level);
  }

  /** Counts a name, whose value is then due. */
  name(): void {
    this.field();
    this.level.due = Due.field;
  }

  /** Counts a tag, whose value is then due. */
  tag(): void {
    this.value();
    this.level.due = this.level.due === Due.name ? Due.taggedField : Due.tagged;
  }

  /** Checks that a chunk is due, and says whether it is one of text. */
  chunk(): boolean {
    if (this.level.due !== Due.chunk) throw unexpected(this.level, 'a chunk');
    return this.level.kind === 'text';
  }

  /** Opens a container, which the caller has counted. `length` is -1 if none was promised. */
  open(kind: Container, length: number): void {
    const level = (this.level.inner ??= newLevel(this.level));
    level.kind = kind;
    level.due =
      kind === 'object' ? Due.name : kind === 'text' || kind === 'bytes' ? Due.chunk : Due.value;
    level.length = length;
    level.count = 0;
    level.held = false;
    this.level = level;
  }

  /** Ends a container, and says whether it needs a break. */
  close(kind: Container): boolean {
    const { level } = this;
    if (level.kind !== kind || !level.outer || level.held) throw mismatched(level, kind);
    if (awaitsValue(level)) throw unexpected(level, `the end of ${names[kind]}`);
    if (level.count < level.length) throw wrongCount(level, level.count);
    this.level = level.outer;
    return level.length < 0;
  }

  /** Keeps the innermost container open while the caller's code runs, until the result is called. */
  hold(): () => void {
    const { level } = this;
    level.held = true;
    return () => {
      if (this.level !== level) throw leftOpen(this.level, 'a block or writeCbor method ended');
      level.held = false;
    };
  }

  /** Throws unless the output could end here. */
  checkComplete(): void {
    if (this.level.outer) throw leftOpen(this.level, 'the writer was finished');
    if (awaitsValue(this.level)) throw unexpected(this.level, 'the end of the output');
  }

  mark(): Mark {
    const { level } = this;
    return { level, due: level.due, count: level.count };
  }

  restore({ level, due, count }: Mark): void {
    this.level = level;
    level.due = due;
    level.count = count;
  }
}

function countItem(level: Level): void {
  if (level.count === level.length) throw wrongCount(level, level.count + 1);
  level.count++;
}

function awaitsValue({ due }: Level): boolean {
  return due === Due.field || due === Due.tagged || due === Due.taggedField;
}

function mismatched(level: Level, kind: Container): Error {
  if (!level.held) return outOfOrder(`cannot end ${names[kind]}: ${names[level.kind]} is open`);
  return outOfOrder(
    `cannot end ${names[kind]}: a block or writeCbor method ends only what it began`,
  );
}

function leftOpen(level: Level, event: string): Error {
  return outOfOrder(`${event} with ${names[level.kind]} still open`);
}
