import { quote } from '../../waku/quote.js';

/** The status codes of Waku's request protocols. */
export const Status = {
  ok: 200,
  badRequest: 400,
  notFound: 404,
  tooLarge: 413,
  invalidMessage: 420,
  unsupportedTopic: 421,
  tooManyRequests: 429,
  internalError: 500,
  unavailable: 503,
  noRelayPeers: 505,
} as const;

/** A request that is not granted: thrown by a service to answer so, and by a client that is told. */
export class Refusal extends Error {
  readonly code = 'ERR_HAGANE_REFUSED';
  readonly status: number;
  /** As on the wire, where a peer may have chosen it. */
  readonly description: string;

  constructor(status: number, description = '') {
    super(`the request was refused with status ${status}: ${quote(description)}`);
    this.status = status;
    this.description = description;
  }
}

/** Throws a response's status unless it is a success. */
export function checkStatus(response: { statusCode?: number; statusDesc?: string }): void {
  const { statusCode = 0, statusDesc } = response;
  if (statusCode < 200 || statusCode > 299) throw new Refusal(statusCode, statusDesc);
}
