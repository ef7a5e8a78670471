import { withCode, type Coded } from '../../errors.js';

type Fault =
  | 'MALFORMED_HANDSHAKE'
  | 'HANDSHAKE'
  | 'PUBLIC_KEY'
  | 'NAMETAG'
  | 'PAYLOAD'
  | 'QR'
  | 'UNCONFIRMED'
  | 'COMMITMENT';

/** An error with the code `ERR_HAGANE_NOISE_` + fault, for the faults that only Waku has. */
export function wakuNoiseError(fault: Fault, message: string): Coded<Error> {
  return withCode(`ERR_HAGANE_NOISE_${fault}`, new Error(message));
}

/** An error's code without `ERR_HAGANE_`. */
export function faultOf(error: unknown): string | undefined {
  return (error as Partial<Coded<Error>> | null | undefined)?.code?.replace('ERR_HAGANE_', '');
}
