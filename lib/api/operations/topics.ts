// The topics that callers subscribe to.
import { invalidLength, withCode } from '../../errors.js';
import { isUsableTopic, maxTopicLength } from '../../node/topics.js';
import { checkTopicText } from '../../waku/topic-text.js';

/** For automatic relay subscriptions, and for filter subscriptions. */
const maxContentTopics = 10_000;

/** A topic that a node can keep. */
export function checkUsableTopic(name: string, topic: string): string {
  if (isUsableTopic(checkTopicText(name, topic))) return topic;
  throw invalidLength(name, `1 to ${maxTopicLength} characters`, topic.length);
}

/** A list of at least one such topic. */
export function checkTopics(name: string, topics: readonly string[]): void {
  if (topics.length === 0) throw invalidLength(name, 'at least 1 topic', 0);
  for (const topic of topics) checkUsableTopic(`each of ${name}`, topic);
}

/** Throws if there would be too many subscriptions. */
export function checkSubscriptionCount(count: number): void {
  if (count <= maxContentTopics) return;
  const message = `the API subscribes to at most ${maxContentTopics} content topics; got ${count}`;
  throw withCode('ERR_HAGANE_TOO_MANY_TOPICS', new RangeError(message));
}
