import { invalidLength } from '../errors.js';
import { hasShardPrefix, ShardTopic } from '../waku/pubsub-topic.js';
import { invalidText } from '../waku/quote.js';
import { maxShardIndex } from '../waku/relay-shards.js';
import { checkTopicText } from '../waku/topic-text.js';

/** The most pubsub topics that a node serves. */
export const maxTopics = 2048;
/** The longest pubsub or content topic that a node keeps, in characters. */
export const maxTopicLength = 512;

/** Whether a node would keep this topic in a subscription. */
export function isUsableTopic(topic: string): boolean {
  return topic !== '' && topic.length <= maxTopicLength;
}

/** A pubsub topic to serve: any text, but a misspelt shard would be one that nobody else is on. */
export function checkTopic(name: string, value: unknown): string {
  const topic = checkTopicText(name, value);
  if (!isUsableTopic(topic)) {
    throw invalidLength(name, `1 to ${maxTopicLength} characters`, topic.length);
  }
  if (hasShardPrefix(topic)) {
    const parsed = ShardTopic.parse(topic);
    if (parsed.shard > maxShardIndex || parsed.toString() !== topic) {
      const rule = `${name} must name a shard from 0 to ${maxShardIndex}, without leading zeros`;
      throw invalidText('ERR_HAGANE_INVALID_SHARD', rule, topic);
    }
  }
  return topic;
}
