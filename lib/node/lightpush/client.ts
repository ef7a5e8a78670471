// Asks a service node to publish.
import type { Connection } from '@libp2p/interface';
import type { Envelope } from '../../waku/envelope.js';
import { generateRequestId } from '../../waku/protocol.js';
import { ask } from '../requests/ask.js';
import { checkStatus, Refusal, Status } from '../requests/status.js';
import { v2, v3 } from './codec.js';

const maxResponseLength = 64 * 1024;

function readV2(body: Uint8Array): void {
  const { response = new Uint8Array(0) } = v2.rpc.decode(body);
  const { isSuccess, info } = v2.response.decode(response);
  if (isSuccess) return;
  const [status] = [...v2.words].find(([, word]) => word === info) ?? [Status.internalError];
  throw new Refusal(status, info);
}

function readV3(body: Uint8Array): number | undefined {
  const response = v3.response.decode(body);
  checkStatus(response);
  if (response.relayPeerCount === 0) throw new Refusal(Status.noRelayPeers, 'no relay peers');
  return response.relayPeerCount;
}

/**
 * Pushes a message, by version 3 where the node has it. Resolves to the number of relay peers, if
 * the node gives one, and throws a `Refusal` if it says no.
 */
export async function lightpush(
  connection: Connection,
  { pubsubTopic, bytes: message }: Envelope,
  signal?: AbortSignal,
): Promise<number | undefined> {
  const requestId = generateRequestId();
  const { protocol, body } = await ask(connection, {
    protocols: [v3.protocol, v2.protocol],
    encode: (chosen) =>
      chosen === v3.protocol
        ? v3.request.encode({ requestId, pubsubTopic, message })
        : v2.rpc.encode({ requestId, request: v2.request.encode({ pubsubTopic, message }) }),
    maxResponseLength,
    signal,
  });
  if (protocol === v3.protocol) return readV3(body);
  readV2(body);
  return undefined;
}
