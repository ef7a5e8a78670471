// libp2p needs two things that Node 20 lacks. Newer versions keep their own.
import { WebSocket } from 'ws';

function provide(owner: object, name: string, value: unknown): void {
  if (name in owner) return;
  Object.defineProperty(owner, name, { value, writable: true, configurable: true });
}

provide(globalThis, 'WebSocket', WebSocket);

provide(Promise, 'withResolvers', () => {
  const resolvers = {};
  const promise = new Promise((resolve, reject) => Object.assign(resolvers, { resolve, reject }));
  return Object.assign(resolvers, { promise });
});
