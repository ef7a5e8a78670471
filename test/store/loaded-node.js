// A storing node that publishes until it is killed, and prints the hash of each acknowledged message.
import { randomBytes } from 'hagane/bytes';
import { currentTimestamp } from 'hagane/waku';
import { createNode } from 'hagane/waku/node';

const [storeMessageDbUrl, publishers] = process.argv.slice(2);
const node = await createNode({ listenAddress: '127.0.0.1', tcpPort: 0, storeMessageDbUrl });
console.log(node.addresses[0]);

async function publishMany(asDuplicates) {
  for (let i = 0; i < 10_000; i++) {
    const message = {
      contentTopic: '/a/1/b/c',
      payload: randomBytes(1024),
      timestamp: currentTimestamp(),
    };
    // The first has been seen, but is not yet on disk when the second comes.
    if (asDuplicates) void node.publish(message);
    console.log((await node.publish(message)).hash.toHex());
  }
}

for (let i = 0; i < Number(publishers); i++) void publishMany(i % 2 === 0);
// A test that is itself killed must not leave this behind.
process.stdin.on('end', () => process.exit()).resume();
