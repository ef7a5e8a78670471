import { pino, type DestinationStream, type Logger } from 'pino';
import { quote } from '../waku/quote.js';

export type { Logger };

const maxReasonLength = 400;

/** From most to least talkative. */
export const logLevels = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
/** The least severe kind of line that is logged. */
export type LogLevel = (typeof logLevels)[number];

/** Lines for people, or one JSON object a line. */
export const logFormats = ['text', 'json'] as const;
/** One of `logFormats`. */
export type LogFormat = (typeof logFormats)[number];

interface Entry extends Record<string, unknown> {
  time: string;
  level: string;
  msg?: string;
}

function showValue(value: unknown): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value);
  return /^[!#-~]+$/.test(text) ? text : quote(text, Infinity);
}

/** Each entry stays on one line, whatever its fields hold. */
function asText(line: string): string {
  const { time, level, msg = '', ...fields } = JSON.parse(line) as Entry;
  const pairs = Object.entries(fields).map(([name, value]) => ` ${name}=${showValue(value)}`);
  const words = msg.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu, ' ');
  return `${time} ${level.toUpperCase().padEnd(5)} ${words}${pairs.join('')}\n`;
}

const textLines: DestinationStream = { write: (line) => process.stderr.write(asText(line)) };

/** A log on standard error: by default text on a terminal, and JSON anywhere else. */
export function createLog(
  level: LogLevel,
  format: LogFormat = process.stderr.isTTY ? 'text' : 'json',
): Logger {
  const formatters = { level: (label: string) => ({ level: label }) };
  const timestamp = pino.stdTimeFunctions.isoTime;
  const destination = format === 'text' ? textLines : process.stderr;
  return pino({ level, base: null, formatters, timestamp }, destination);
}

/** What went wrong, safe for a log even if a peer chose the words. */
export function reasonOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return quote(text, maxReasonLength).replace(/^"|"(?=…?$)/g, '');
}

/** For errors that repeat a user's text, where a key or a database URL may be in the wrong place. */
export function hideSecrets(text: string): string {
  return text
    .replace(/(:\/\/[^:/@]{0,256}:).*@/s, '$1…@')
    .replace(/(password\s*=).*/is, '$1…')
    .replace(/[\da-f]{32,}/gi, '…');
}
