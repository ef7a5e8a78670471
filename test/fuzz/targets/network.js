// The exports that can open a socket. The functions get only what they must refuse. The methods of
// a running node, light client and API get any value, none of which is an address.
import assert from 'node:assert/strict';
import { Explorer } from '../explorer.js';
import { networkSubpaths } from '../subpaths.js';
import { anyValue, unusableValue } from '../values.js';
import { isOurError } from '../verdict.js';

export const cases = 600;

const host = '127.0.0.1';
// The store needs a thread, which the confinement would not reach.
const nodeOptions = { listenAddress: host, tcpPort: 0, store: false };
const apiOptions = { rpcAddress: host, rpcPort: 0, restAddress: host, restPort: 0 };

/** The names that a function lists when it refuses an option. */
async function optionNames(start) {
  const { message } = await start({ noSuchOption: 1 }).catch((error) => error);
  return /one of ([\w, ]+)/.exec(message)[1].split(', ');
}

export async function start(random) {
  const modules = await Promise.all(networkSubpaths.map((subpath) => import(subpath)));
  const { createNode, createLightClient, serveApi } = Object.assign({}, ...modules);
  const node = await createNode(nodeOptions);
  const starters = [
    (options) => createNode({ ...nodeOptions, ...options }),
    (options) => createLightClient({ peers: node.addresses, ...options }),
    (options) => serveApi(node, { ...apiOptions, ...options }),
  ];
  const names = await Promise.all(starters.map(optionNames));
  const running = [node, await starters[1]({}), await starters[2]({})];

  const explorer = new Explorer(random, {
    value: () => anyValue(random),
    reuses: () => false,
    restrict(name, args) {
      if (!name.includes('#')) return [unusableValue(random), unusableValue(random)];
      return name.endsWith('#stop') ? undefined : args;
    },
  });
  for (const subpath of networkSubpaths) await explorer.addModule(subpath);
  for (const object of running) explorer.addObject(object);
  const message = { contentTopic: '/app/1/chat/proto', payload: random.bytes(8) };
  await explorer.teach('WakuNode#publish', message);

  async function refuseOption() {
    const which = random.below(starters.length);
    const [name, value] = [random.pick(names[which]), unusableValue(random)];
    await assert.rejects(starters[which]({ [name]: value }), isOurError, `the option ${name}`);
    return false;
  }

  return {
    step: () => (random.oneIn(3) ? refuseOption() : explorer.step()),
    async finish() {
      for (const object of running.toReversed()) await object.stop();
    },
  };
}
