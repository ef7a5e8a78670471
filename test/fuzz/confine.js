// Keeps a fuzzed process off the network: it may listen on a free loopback port, and dial only those.
import { Server, Socket } from 'node:net';

const loopback = '127.0.0.1';

/** Ends the process, since the product might catch an exception. */
function stop(action, { host, port }) {
  console.error(`the fuzzer tried to ${action} ${host}:${port}`);
  process.exit(1);
}

export function confineNetwork() {
  const ownPorts = new Set();
  const { listen } = Server.prototype;
  const { connect } = Socket.prototype;

  Server.prototype.listen = function (...args) {
    const place = typeof args[0] === 'object' ? args[0] : { port: args[0], host: args[1] };
    if (place.host !== loopback || Number(place.port) !== 0) stop('listen on', place);
    this.once('listening', () => ownPorts.add(this.address().port));
    return listen.apply(this, args);
  };

  Socket.prototype.connect = function (...args) {
    // net.connect hands over its arguments as one array.
    const [first, second] = args.flat();
    const place = typeof first === 'object' ? first : { port: first, host: second };
    if (place.host !== loopback || !ownPorts.has(Number(place.port))) stop('dial', place);
    return connect.apply(this, args);
  };
}
