// A terminal chat. Start a node, and give each participant one or more of the addresses it prints:
//
//   hagane node
//   node examples/chat.js ann /ip4/127.0.0.1/tcp/60000/p2p/16Uiu2…
//
// With CHAT_KEY set to 64 hex digits, only those who share it can read along. Names are not proven.
import { createInterface } from 'node:readline';
import { fromHex, utf8 } from 'hagane/bytes';
import { createLightClient } from 'hagane/waku/node';

const contentTopic = '/hagane-chat/1/lobby/json';
const historyMs = 3_600_000;

/** Others choose the text, and must not steer the terminal with it. */
const printable = (text) => text.replace(/[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu, '\ufffd');
const note = (text) => console.error(`* ${printable(text)}`);

function show({ payload, timestamp = 0n }) {
  try {
    const { name, text } = JSON.parse(Buffer.from(payload).toString());
    const time = new Date(Number(timestamp / 1_000_000n)).toTimeString().slice(0, 8);
    console.log(`${time} <${printable(name)}> ${printable(text)}`);
  } catch {
    // Anyone can write to the topic, and not everything there is a line of chat.
  }
}

/** Shows the last hour and then what comes. Subscribing first leaves no gap between the two. */
async function follow(client, keys) {
  const early = new Map();
  let onMessage = (message) => early.set(message.hash.toHex(), message);
  await client.subscribe(contentTopic, (message) => onMessage(message), keys);
  const shown = new Set();
  const query = { contentTopics: contentTopic, from: new Date(Date.now() - historyMs), ...keys };
  try {
    if (client.health.store === 0) throw new Error('no store is connected');
    for await (const message of client.history(query)) {
      shown.add(message.hash.toHex());
      show(message);
    }
  } catch (error) {
    note(`no history: ${error.message}`);
  }
  onMessage = (message) => shown.delete(message.hash.toHex()) || show(message);
  for (const message of early.values()) onMessage(message);
}

async function say(client, line, keys) {
  try {
    const sent = await client.send({ contentTopic, payload: utf8(JSON.stringify(line)) }, keys);
    if (!(await sent.confirmation).confirmed) note(`not confirmed: ${line.text}`);
  } catch (error) {
    note(`could not send "${line.text}": ${error.message}`);
  }
}

async function chat(name, peers) {
  const { CHAT_KEY } = process.env;
  const keys = CHAT_KEY === undefined ? {} : { symmetricKey: fromHex(CHAT_KEY) };
  const client = await createLightClient({ peers, logLevel: 'error' });
  try {
    let isOnline;
    const report = ({ status }) => {
      if (isOnline === (status !== 'unhealthy')) return;
      isOnline = status !== 'unhealthy';
      note(isOnline ? 'online' : 'offline; trying again');
    };
    report(client.on('health', report).health);
    await follow(client, keys);

    const unconfirmed = new Set();
    for await (const text of createInterface({ input: process.stdin })) {
      if (text === '') continue;
      const saying = say(client, { name, text }, keys).then(() => unconfirmed.delete(saying));
      unconfirmed.add(saying);
    }
    await Promise.all(unconfirmed);
  } finally {
    await client.stop();
  }
}

const [name, ...peers] = process.argv.slice(2);
try {
  if (peers.length === 0) throw new Error('usage: node examples/chat.js NAME MULTIADDR…');
  await chat(name, peers);
} catch (error) {
  note(error.message);
  process.exitCode = 1;
}
