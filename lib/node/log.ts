import { pino, type Logger } from 'pino';
import { quote } from '../waku/quote.js';

export type { Logger };

const maxReasonLength = 400;

/** From most to least talkative. */
export const logLevels = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
/** The least severe kind of line that is logged. */
export type LogLevel = (typeof logLevels)[number];

/** One JSON object a line, on standard error. */
export function createLog(level: LogLevel): Logger {
  const formatters = { level: (label: string) => ({ level: label }) };
  const timestamp = pino.stdTimeFunctions.isoTime;
  return pino({ level, base: null, formatters, timestamp }, process.stderr);
}

/** What went wrong, safe for a log even if a peer chose the words. */
export function reasonOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return quote(text, maxReasonLength).replace(/^"|"(?=…?$)/g, '');
}
