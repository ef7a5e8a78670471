// From whatever was thrown to what a caller is told.
import { codeOf } from '../node/errors.js';
import { hideSecrets, reasonOf, type Logger } from '../node/log.js';
import { Refusal, Status } from '../node/requests/status.js';

/** The HTTP statuses that no Waku protocol has. */
export const HttpStatus = {
  forbidden: 403,
  wrongMethod: 405,
  noStore: 412,
  wrongMediaType: 415,
  timedOut: 504,
} as const;

/** A request that failed. */
export interface Failure {
  status: number;
  message: string;
  /** Whether the request was wrong in itself, whatever the node's state. */
  isBadInput: boolean;
}

const statusByCode: Partial<Record<string, number>> = {
  ERR_HAGANE_UNSUPPORTED_TOPIC: Status.badRequest,
  ERR_HAGANE_TOO_MANY_TOPICS: Status.badRequest,
  ERR_HAGANE_NO_STORE: HttpStatus.noStore,
};

function judge(error: unknown): Failure | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error instanceof Refusal) {
    const { status, description } = error;
    const message = description || `refused with status ${status}`;
    return { status, message, isBadInput: false };
  }
  if (error.name === 'TimeoutError') {
    const message = 'the service node did not answer in time';
    return { status: HttpStatus.timedOut, message, isBadInput: false };
  }
  const code = codeOf(error);
  if (!code.startsWith('ERR_HAGANE_')) return undefined;
  const known = statusByCode[code];
  const isBadInput = !known && (error instanceof TypeError || error instanceof RangeError);
  const status = known ?? (isBadInput ? Status.badRequest : Status.unavailable);
  return { status, message: error.message, isBadInput };
}

/** Explains an error. One that is no fault of the caller or the network is logged instead. */
export function failureOf(error: unknown, log: Logger): Failure {
  const failure = judge(error);
  if (failure) return { ...failure, message: hideSecrets(failure.message.slice(0, 2000)) };
  log.error({ reason: hideSecrets(reasonOf(error)) }, 'an API request failed');
  const message = "internal error; see the node's log";
  return { status: Status.internalError, message, isBadInput: false };
}
