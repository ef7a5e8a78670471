import { autoShard, type Sharding } from './sharding.js';
import { checkTopicText, checkTopicTexts } from './topic-text.js';

/** Content topics on one pubsub topic or, without one, wherever autosharding puts each. */
export class ContentFilter {
  readonly contentTopics: ReadonlySet<string>;
  /** Empty for autosharding. */
  readonly pubsubTopic: string;

  constructor(contentTopics: Iterable<string>, pubsubTopic = '') {
    this.contentTopics = new Set(checkTopicTexts('contentTopics', contentTopics));
    this.pubsubTopic = checkTopicText('pubsubTopic', pubsubTopic);
  }

  /** The content topics by the pubsub topic that carries them. */
  byPubsubTopic(sharding?: Sharding): Map<string, string[]> {
    if (this.pubsubTopic) return new Map([[this.pubsubTopic, [...this.contentTopics]]]);
    const groups = new Map<string, string[]>();
    for (const topic of this.contentTopics) {
      const shard = autoShard(topic, sharding);
      if (!groups.get(shard)?.push(topic)) groups.set(shard, [topic]);
    }
    return groups;
  }

  /** Whether both have the same topics, in any order. */
  equals(other: ContentFilter): boolean {
    return (
      other instanceof ContentFilter &&
      other.pubsubTopic === this.pubsubTopic &&
      other.contentTopics.size === this.contentTopics.size &&
      [...this.contentTopics].every((topic) => other.contentTopics.has(topic))
    );
  }

  /** With the content topics as an array. */
  toJSON(): { pubsubTopic: string; contentTopics: string[] } {
    return { pubsubTopic: this.pubsubTopic, contentTopics: [...this.contentTopics] };
  }
}
