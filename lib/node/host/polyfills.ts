// libp2p needs Promise.withResolvers, which Node 20 lacks. Newer versions keep their own.
function withResolvers(): object {
  const resolvers = {};
  const promise = new Promise((resolve, reject) => Object.assign(resolvers, { resolve, reject }));
  return Object.assign(resolvers, { promise });
}

if (!Object.hasOwn(Promise, 'withResolvers')) {
  const property = { value: withResolvers, writable: true, configurable: true };
  Object.defineProperty(Promise, 'withResolvers', property);
}
