import type { Dependencies, Entry } from './entry.ts';

/** Collects the tags and expiry of everything that one piece of work reads. */
export class DependencyCollector implements Dependencies {
  /** False if the result is valid for this request only. */
  shareable = true;
  lowPriority = false;
  readonly ownTags: string[] = [];
  /** Other entries that the work loaded. They share its expiry, and are stored unless they were purged meanwhile. */
  readonly primed = new Map<string, Pick<Entry, 'value' | 'tags' | 'ownTags'>>();
  /** The collector of the outermost work, which is usually one request. */
  readonly root: DependencyCollector;
  /** When the outermost work began. An entry that was fresh then counts as fresh until that work ends. */
  readonly startedAt: number;
  #staleUntil = Infinity;
  #lastRead: Dependencies | undefined;
  #recorded: Set<Dependencies> | undefined;
  #attachments: Set<string> | undefined;
  // Flattened only on demand, because a page reads the same few entries hundreds of times.
  readonly #reads = new Set<Dependencies>();

  /**
   * @param willBeCached Whether the result will be cached, and so must be built from fresh entries.
   * @param parent The collector of the enclosing work.
   */
  constructor(
    readonly willBeCached: boolean,
    parent?: DependencyCollector,
  ) {
    this.root = parent?.root ?? this;
    this.startedAt = parent?.startedAt ?? Date.now();
  }

  add(read: Dependencies): void {
    this.#recorded?.add(read);
    if (read === this.#lastRead) return;
    this.#lastRead = read;
    this.#reads.add(read);
    if (read.attachments) this.#attachments = new Set([...(this.#attachments ?? []), ...read.attachments]);
    if (read.shareable === false) this.shareable = false;
    if (read.staleUntil !== undefined && read.staleUntil < this.#staleUntil) this.#staleUntil = read.staleUntil;
  }

  tag(tags: readonly string[]): void {
    this.add({ tags, expires: Infinity });
  }

  /** Runs `work`, and reports what it read before it returned. */
  record<T>(work: () => T): { value: T; reads: Set<Dependencies> } {
    const [outer, reads] = [this.#recorded, new Set<Dependencies>()];
    this.#recorded = reads;
    try {
      return { value: work(), reads };
    } finally {
      this.#recorded = outer;
      for (const read of reads) outer?.add(read);
    }
  }

  /** The dependencies so far. */
  snapshot(): Dependencies {
    const { tags, expires, shareable, attachments } = this;
    return { tags, expires, staleUntil: this.#staleUntil, shareable, attachments };
  }

  get attachments(): string[] | undefined {
    return this.#attachments && [...this.#attachments];
  }

  get tags(): readonly string[] {
    if (this.#lastRead && this.#reads.size === 1) return this.#lastRead.tags;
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
