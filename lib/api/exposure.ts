// What may be served beyond this machine.
import { BlockList, isIP } from 'node:net';
import { withCode } from '../errors.js';
import type { Logger } from '../node/log.js';
import type { ApiSettings } from './options.js';

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

/** Whether the text is an IP address that only this machine can reach, however it is spelt. */
export function isLoopback(address: string): boolean {
  const family = isIP(address);
  return family !== 0 && loopback.check(address, family === 4 ? 'ipv4' : 'ipv6');
}

/** Throws if keys would cross a network. */
export function refuseExposedKeys({ rpc, rpcPrivate, rpcAddress }: ApiSettings): void {
  if (!rpc || !rpcPrivate || isLoopback(rpcAddress)) return;
  const message = `--rpc-private takes keys without encryption, so --rpc-address must be a loopback address; got ${rpcAddress}`;
  throw withCode('ERR_HAGANE_INVALID_OPTION', new RangeError(message));
}

/** Logs each API that other machines can reach. */
export function warnOfExposure(settings: ApiSettings, log: Logger): void {
  for (const [api, isOn, address] of [
    ['JSON-RPC', settings.rpc, settings.rpcAddress],
    ['REST', settings.rest, settings.restAddress],
  ] as const) {
    if (!isOn || isLoopback(address)) continue;
    log.warn({ address }, `${api} has no authentication, and is open beyond this machine`);
  }
}
