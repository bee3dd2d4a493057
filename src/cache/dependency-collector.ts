import type { Dependencies, Entry } from './entry.ts';

/** Collects what one piece of work reads. */
export class DependencyCollector implements Dependencies {
  /** Cleared when the result holds for this one request only. */
  shareable = true;
  lowPriority = false;
  readonly ownTags: string[] = [];
  /** Other entries that came to hand during the work. They expire with it, and are stored if no purge has touched them. */
  readonly primed = new Map<string, Pick<Entry, 'value' | 'tags' | 'ownTags'>>();
  /** The outermost work, which is usually one request. */
  readonly root: DependencyCollector;
  /** When the outermost work began. What was fresh then is fresh for all of it, however short the ttl. */
  readonly startedAt: number;
  #staleUntil = Infinity;
  // Kept as they came and flattened on demand: a page reads the same few entries hundreds of times.
  readonly #reads = new Set<Dependencies>();

  /**
   * @param stored Whether the result is going into the cache, and so must be made from fresh parts.
   * @param parent The work that this is part of.
   */
  constructor(
    readonly stored: boolean,
    parent?: DependencyCollector,
  ) {
    this.root = parent?.root ?? this;
    this.startedAt = parent?.startedAt ?? Date.now();
  }

  add(read: Dependencies): void {
    this.#reads.add(read);
    if (read.shareable === false) this.shareable = false;
    if (read.staleUntil !== undefined && read.staleUntil < this.#staleUntil) this.#staleUntil = read.staleUntil;
  }

  tag(tags: readonly string[]): void {
    this.add({ tags, expires: Infinity });
  }

  /** What has been read so far. */
  snapshot(): Dependencies {
    return { tags: this.tags, expires: this.expires, staleUntil: this.#staleUntil, shareable: this.shareable };
  }

  get tags(): string[] {
    const tags = new Set<string>();
    for (const read of this.#reads) for (const tag of read.tags) tags.add(tag);
    return [...tags];
  }

  get expires(): number {
    let earliest = Infinity;
    for (const read of this.#reads) earliest = Math.min(earliest, read.expires);
    return earliest;
  }
}
