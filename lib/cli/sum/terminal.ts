// Results, messages and the progress bar, kept from writing over each other.
import { getSystemErrorMap } from 'node:util';
import { bar, formatBytes } from '../format.js';
import { bytesOf, quoteName } from './names.js';

const QUIET_MS = 500;
const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';

export const showsProgress = process.stderr.isTTY && process.env.TERM !== 'dumb';

let drawn = false;
let nextDraw = performance.now() + QUIET_MS;
let hashedBytes = 0;

export function eraseProgress(): void {
  if (drawn) process.stderr.write(ERASE_LINE);
  drawn = false;
}

/** Counts `added` bytes toward the rate, and draws the bar of a file when that is due. */
export function showProgress(
  added: number,
  name: string | undefined,
  done: number,
  total?: number,
): void {
  hashedBytes += added;
  const now = performance.now();
  if (name === undefined || now < nextDraw) return;
  nextDraw = now + REDRAW_MS;
  const share = total
    ? `${bar(done / total, 20, '░')} ${Math.min(Math.floor((100 * done) / total), 100)}%  `
    : '';
  const line = `${share}${formatBytes(done)}  ${formatBytes((1000 * hashedBytes) / now)}/s  ${quoteName(name)}`;
  // With wrapping off, the terminal cuts a long line, however wide its characters are.
  process.stderr.write(`${ERASE_LINE}\x1b[?7l${line}\x1b[?7h`);
  drawn = true;
}

/** `line` has one character per byte, as names do. */
export function print(line: string): void {
  eraseProgress();
  process.stdout.write(bytesOf(line));
}

export function complain(message: string): void {
  eraseProgress();
  process.stderr.write(`hagane: ${message}\n`);
}

/** Where libuv's words differ from those that coreutils prints. */
const C_WORDING: Record<string, string | undefined> = {
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
};

export function complainAbout(name: string, error: unknown): void {
  const { errno = 0, code, message } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  const system = C_WORDING[code] ?? getSystemErrorMap().get(errno)?.[1];
  complain(`${quoteName(name)}: ${system ? system[0].toUpperCase() + system.slice(1) : message}`);
}
