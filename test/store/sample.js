// The messages in each database of fixtures/. They never change, and nor do those databases.
import { utf8 } from 'hagane/bytes';
import { Envelope } from 'hagane/waku';

export const sample = Array.from({ length: 24 }, (_, i) => {
  const message = {
    payload: utf8(`message ${i}`.padEnd(i === 7 ? 9000 : 0, '.')),
    contentTopic: ['/app/1/chat/proto', '/app/1/鋼/proto', 'no\0form'][i % 3],
    timestamp: 1_700_000_000_000_000_001n + BigInt(i >> 1),
    ...(i % 5 === 0 && {
      version: 1,
      meta: Uint8Array.of(i, 0),
      rateLimitProof: Uint8Array.of(8, i),
    }),
  };
  return new Envelope(i % 4 === 0 ? '/waku/2/default-waku/proto' : '/waku/2/rs/0/0', message);
});
