/** The length in front keeps the two topics apart, whatever characters they hold. */
function keyOf(pubsubTopic: string, contentTopic: string): string {
  return `${pubsubTopic.length}:${pubsubTopic}${contentTopic}`;
}

/** A pair of topics that somebody wants. */
export interface Criterion {
  pubsubTopic: string;
  contentTopic: string;
}

function criterionOf(key: string): Criterion {
  const start = key.indexOf(':') + 1;
  const end = start + parseInt(key);
  return { pubsubTopic: key.slice(start, end), contentTopic: key.slice(end) };
}

/** Who wants which pairs of pubsub topic and content topic, indexed both ways. */
export class CriteriaIndex<Owner> {
  readonly #ownersByKey = new Map<string, Set<Owner>>();
  readonly #keysByOwner = new Map<Owner, Set<string>>();

  ownersOf(pubsubTopic: string, contentTopic: string): ReadonlySet<Owner> | undefined {
    return this.#ownersByKey.get(keyOf(pubsubTopic, contentTopic));
  }

  criteriaOf(owner: Owner): Criterion[] {
    return Array.from(this.#keysByOwner.get(owner) ?? [], criterionOf);
  }

  countOf(owner: Owner): number {
    return this.#keysByOwner.get(owner)?.size ?? 0;
  }

  /** Those of the content topics that the owner lacks, each once. */
  missing(owner: Owner, pubsubTopic: string, contentTopics: readonly string[]): string[] {
    const keys = this.#keysByOwner.get(owner);
    return [...new Set(contentTopics)].filter((topic) => !keys?.has(keyOf(pubsubTopic, topic)));
  }

  add(owner: Owner, pubsubTopic: string, contentTopics: readonly string[]): void {
    for (const topic of contentTopics) {
      const key = keyOf(pubsubTopic, topic);
      this.#keysByOwner.set(owner, (this.#keysByOwner.get(owner) ?? new Set<string>()).add(key));
      this.#ownersByKey.set(key, (this.#ownersByKey.get(key) ?? new Set<Owner>()).add(owner));
    }
  }

  remove(owner: Owner, pubsubTopic: string, contentTopics: readonly string[]): void {
    for (const topic of contentTopics) this.#unlink(owner, keyOf(pubsubTopic, topic));
  }

  removeAll(owner: Owner): void {
    for (const key of this.#keysByOwner.get(owner) ?? []) this.#unlink(owner, key);
  }

  #unlink(owner: Owner, key: string): void {
    const keys = this.#keysByOwner.get(owner);
    if (keys?.delete(key) && keys.size === 0) this.#keysByOwner.delete(owner);
    const owners = this.#ownersByKey.get(key);
    if (owners?.delete(owner) && owners.size === 0) this.#ownersByKey.delete(key);
  }
}
