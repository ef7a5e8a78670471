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
  /** The error's own. */
  code: string;
  /** A request that is wrong whatever the node's state, a bug of ours, or anything else. */
  cause: 'input' | 'bug' | 'state';
}

const maxMessageLength = 2000;

const statusByCode: Partial<Record<string, number>> = {
  ERR_HAGANE_UNSUPPORTED_TOPIC: Status.badRequest,
  ERR_HAGANE_TOO_MANY_TOPICS: Status.badRequest,
  ERR_HAGANE_NO_STORE: HttpStatus.noStore,
};

function judge(error: unknown, code: string): Omit<Failure, 'code'> | undefined {
  if (!(error instanceof Error)) return undefined;
  if (error instanceof Refusal) {
    const { status, description } = error;
    return { status, message: description || `refused with status ${status}`, cause: 'state' };
  }
  if (error.name === 'TimeoutError') {
    const message = 'the service node did not answer in time';
    return { status: HttpStatus.timedOut, message, cause: 'state' };
  }
  // Callers send no protobuf.
  if (code === 'ERR_HAGANE_INVALID_PROTOBUF') {
    const message = `the service node's answer is malformed: ${error.message}`;
    return { status: Status.unavailable, message, cause: 'state' };
  }
  if (!code.startsWith('ERR_HAGANE_')) return undefined;
  const { message } = error;
  const status = statusByCode[code];
  if (!status && (error instanceof TypeError || error instanceof RangeError)) {
    return { status: Status.badRequest, message, cause: 'input' };
  }
  return { status: status ?? Status.unavailable, message, cause: 'state' };
}

/** Explains an error. One that is no fault of the caller or the network is logged instead. */
export function failureOf(error: unknown, log: Logger): Failure {
  const code = codeOf(error);
  const failure = judge(error, code);
  if (failure) {
    // A service node may have chosen the words, and curl prints them on a terminal.
    const words = failure.message.slice(0, maxMessageLength).replace(/\p{Cc}+/gu, ' ');
    return { ...failure, message: hideSecrets(words), code };
  }
  log.error({ reason: hideSecrets(reasonOf(error)) }, 'an API request failed');
  const message = "internal error; see the node's log";
  return { status: Status.internalError, message, code, cause: 'bug' };
}
