// `node child.js TARGET SEED SCALE` runs one target's cases. launch.js sets the outer caps.
//
// A target exports `cases`, perhaps its own `caps`, and `start(random)`. That gives `step()`, which runs one case and says
// whether its input was accepted, and perhaps `finish()`.
import assert from 'node:assert/strict';
import { confineNetwork } from './confine.js';
import { Random } from './random.js';

/** The caps are checked after this many cases. */
const group = 16;

/** Unlike the clock, a busy machine does not stretch it. */
function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const [name, seed, scale] = process.argv.slice(2);
confineNetwork();
const target = await import(`./targets/${name}.js`);
const { step, finish } = await target.start(new Random(Number(seed)));
const { groupSeconds = 3, megabytes = 768 } = target.caps ?? {};
const cases = Math.ceil(target.cases * Number(scale));

let accepted = 0;
let groupStart = processorSeconds();
for (let done = 1; done <= cases; done++) {
  try {
    if (await step()) accepted++;
    if (done % group !== 0 && done !== cases) continue;
    const seconds = processorSeconds() - groupStart;
    groupStart += seconds;
    assert(seconds < groupSeconds, 'over the cap on time');
    assert(process.resourceUsage().maxRSS < megabytes * 1024, 'over the cap on memory');
  } catch (cause) {
    throw new Error(`case ${done} failed`, { cause });
  }
}
await finish?.();
console.log(JSON.stringify({ cases, accepted }));
