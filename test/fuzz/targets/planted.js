// A fault of each kind, which the harness must catch. HAGANE_PLANTED names it.
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { Explorer } from '../explorer.js';

export const cases = 50;

const [fault, detail] = process.env.HAGANE_PLANTED.split('=');
export const caps = { slow: { groupSeconds: 0.1 }, greedy: { megabytes: 128 } }[fault];
const hoard = [];

export function start(random) {
  const explorer = new Explorer(random, { value: () => null, restrict: (_, args) => args });
  explorer.addObject({ unchecked: (bytes) => bytes.length });
  const faults = {
    unchecked: () => explorer.step(),
    crash: () => process.kill(process.pid, 'SIGKILL'),
    endless: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000),
    slow() {
      for (const before = process.cpuUsage(); process.cpuUsage(before).user < 20_000;);
    },
    greedy: () => hoard.push(Buffer.alloc(2 ** 23, 1)),
    write: () => writeFileSync(detail, ''),
    dial: () => connect({ host: '127.0.0.1', port: Number(detail) }),
  };
  return { step: faults[fault] };
}
