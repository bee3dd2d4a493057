import type { Awaitable } from '../support/index.ts';
import { CollectorStorage } from './collector-storage.ts';
import { DependencyCollector } from './dependency-collector.ts';
import { type Dependencies, type Entry, isPurgedBy } from './entry.ts';
import { InFlightBuilds } from './in-flight.ts';
import { MemoryBudget } from './memory-budget.ts';
import { MemoryStore } from './memory-store.ts';
import type { PurgeBroadcaster, SharedStore } from './purge-broadcaster.ts';
import { parseSoftPurgeTags, type SoftPurgeTiming, toSoftPurgeTags } from './soft-purge.ts';

interface CacheOptions {
  /** The memory limit: in bytes, or one that other caches share. */
  budget: number | MemoryBudget;
  /** Seconds for which an expired entry may still be served. */
  grace: number;
  peers?: readonly PurgeBroadcaster[];
  /** Whether an error means that the origin is unavailable, so that an expired entry is better than none. */
  isOutage?: (error: unknown) => boolean;
  /** Called when a background refresh fails. */
  onRefreshError?: (error: unknown) => void;
}

/** Called for each purge, local or from a peer, with the keys that it dropped from memory. */
type PurgeListener = (tags: readonly string[], dropped: readonly string[]) => void;

export interface EntryOptions {
  /** Seconds. The entry's dependencies can only shorten it. */
  ttl?: number;
  tags?: readonly string[];
}

interface LookupOptions extends EntryOptions {
  /** Starts an expired entry's refresh, now or later. Later is safe only if `build` holds no data that can be purged. */
  scheduleRefresh?: (refresh: () => Promise<unknown>) => void;
}

interface Lookup<T> {
  entry: Entry<T>;
  outcome: 'hit' | 'stale' | 'miss' | 'unshareable';
}

type Build<T> = (collector: DependencyCollector) => Awaitable<T>;

/** The memory budget does not cover a shared store, so a maximum lifetime limits its size. */
const MAX_SHARED_MILLISECONDS = 7 * 86_400_000;
const MAX_SHARED_LOW_PRIORITY_MILLISECONDS = 60_000;

/**
 * A tagged cache in which an entry inherits the tags and expiry of whatever it reads while it is built. An expired
 * entry may be served while it is refreshed; a purged one never is.
 */
export class Cache {
  readonly memory: MemoryStore;
  /** The number of purges so far, soft ones included. */
  purgeCount = 0;
  readonly #options: CacheOptions;
  readonly #shared: SharedStore | undefined;
  readonly #collectors = new CollectorStorage();
  readonly #builds = new InFlightBuilds<Lookup<unknown>>();
  readonly #pulls = new InFlightBuilds<void>();
  readonly #listeners: PurgeListener[] = [];

  constructor(options: CacheOptions) {
    const { budget } = options;
    this.#options = options;
    this.memory = new MemoryStore(typeof budget === 'number' ? new MemoryBudget(budget) : budget);
    this.#shared = options.peers?.find((peers) => peers.store)?.store;
    for (const peers of options.peers ?? []) peers.subscribe((tags) => this.#drop(tags));
  }

  /** The dependency collector of the work in progress, if any. */
  get collector(): DependencyCollector | undefined {
    return this.#collectors.current;
  }

  /** The value under `key`. It is returned synchronously if it is fresh in memory, and built if necessary. */
  remember<T>(key: string, options: EntryOptions, build: Build<T>): Awaitable<T> {
    const reader = this.collector;
    const hit = this.fresh<T>(key, reader)?.entry;
    if (hit) {
      reader?.add(hit);
      return hit.value;
    }
    return this.lookup(key, options, build).then(({ entry }) => {
      reader?.add(entry);
      return entry.value;
    });
  }

  /** As `remember`, but reports how the entry was found, and does not add it to the caller's dependencies. */
  async lookup<T>(key: string, options: LookupOptions, build: Build<T>): Promise<Lookup<T>> {
    if (this.#shared && !this.memory.get(key)) await this.#pull(key, this.#shared);
    const fresh = this.fresh<T>(key);
    if (fresh) return fresh;

    const expired = this.#withinGrace<T>(key);
    // A value that goes into another entry must be fresh, or that entry would be expired from the start.
    if (expired && !this.collector?.willBeCached) {
      const { scheduleRefresh = (refresh) => refresh() } = options;
      const onError = this.#options.onRefreshError ?? (() => {});
      if (!this.#builds.get(key)) scheduleRefresh(() => this.#renew(key, options, build, true).catch(onError));
      return { entry: expired, outcome: 'stale' };
    }
    try {
      return await this.#renew(key, options, build, expired !== undefined);
    } catch (error) {
      // Check again, because a purge may have arrived during the failed build.
      const fallback = this.#options.isOutage?.(error) ? this.#withinGrace<T>(key) : undefined;
      if (!fallback) throw error;
      return { entry: fallback, outcome: 'stale' };
    }
  }

  /** An entry that is in memory and has not expired. */
  fresh<T>(key: string, reader = this.collector): Lookup<T> | undefined {
    const entry = this.memory.get(key) as Entry<T> | undefined;
    return entry && entry.expires > (reader?.startedAt ?? Date.now()) ? { entry, outcome: 'hit' } : undefined;
  }

  /** Runs `work` and reports what it read, without storing anything. */
  async observe<T>(work: () => Awaitable<T>): Promise<{ value: T; dependencies: Dependencies }> {
    const collector = new DependencyCollector(this.collector?.willBeCached ?? false, this.collector);
    const value = await this.#collectors.run(collector, work);
    return { value, dependencies: collector.snapshot() };
  }

  /** Purges this process at once. Resolves when the peers have been notified, to false if one could not be. */
  async purge(tags: readonly string[]): Promise<boolean> {
    this.#drop(tags);
    const published = await Promise.all(this.#options.peers?.map((peers) => peers.publish(tags)) ?? []);
    return published.every(Boolean);
  }

  onPurge(listener: PurgeListener): void {
    this.#listeners.push(listener);
  }

  /** As `purge`, but each entry is served once more after it expires, while it is refreshed. */
  expire(tags: readonly string[], time: SoftPurgeTiming): Promise<boolean> {
    return this.purge(toSoftPurgeTags(tags, time));
  }

  #drop(tags: readonly string[]): void {
    this.purgeCount += 1;
    const purged = new Set(tags);
    const dropped = this.memory.purge(purged);
    for (const [tag, time] of parseSoftPurgeTags(purged)) this.memory.expire(tag, time);
    this.#builds.notify(purged);
    this.#pulls.notify(purged);
    for (const listener of this.#listeners) listener(tags, dropped);
  }

  #withinGrace<T>(key: string): Entry<T> | undefined {
    const entry = this.memory.get(key) as Entry<T> | undefined;
    return entry && this.#endOfGrace(entry) > Date.now() ? entry : undefined;
  }

  #endOfGrace({ expires, staleUntil = Infinity }: Dependencies): number {
    return Math.min(expires + this.#options.grace * 1000, staleUntil);
  }

  /** Copies an entry from the shared store into memory. */
  #pull(key: string, shared: SharedStore): Promise<void> {
    const copy = async (purges: ReadonlySet<string>[]) => {
      const entry = await shared.get(key);
      const isNewer = entry && entry.expires > (this.memory.get(key)?.expires ?? 0);
      if (isNewer && !isPurgedBy(entry, purges)) this.#setInMemory(key, entry, purges);
    };
    return this.#pulls.get(key)?.result ?? this.#pulls.start(key, copy);
  }

  /** @param purges Those that arrived while the entry was on its way. */
  #setInMemory(key: string, entry: Entry, purges: ReadonlySet<string>[]): void {
    for (const [tag, time] of purges.flatMap((purged) => [...parseSoftPurgeTags(purged)])) {
      if (entry.tags.includes(tag) || entry.ownTags.includes(tag)) entry.expires = Math.min(entry.expires, time);
    }
    this.memory.set(key, entry);
  }

  /** Builds an entry, or waits for the build that is already in progress. */
  async #renew<T>(key: string, options: EntryOptions, build: Build<T>, peerMayHave: boolean): Promise<Lookup<T>> {
    const inFlight = this.#builds.get(key);
    if (!inFlight) {
      const work = (purges: ReadonlySet<string>[]) => this.#buildAndStore(key, options, build, purges, peerMayHave);
      return (await this.#builds.start(key, work)) as Lookup<T>;
    }
    const earlierPurges = inFlight.purges.slice();
    const result = (await inFlight.result) as Lookup<T>;
    if (result.outcome === 'unshareable') return this.#build(options, build);
    // The build began before a purge that this caller must see.
    return isPurgedBy(result.entry, earlierPurges) ? this.lookup(key, options, build) : result;
  }

  async #buildAndStore<T>(
    key: string,
    options: EntryOptions,
    build: Build<T>,
    purges: ReadonlySet<string>[],
    peerMayHave: boolean,
  ): Promise<Lookup<T>> {
    const shared = this.#shared;
    if (shared && peerMayHave) await this.#pull(key, shared);
    const stamp = shared?.clock ?? 0;
    const collector = new DependencyCollector(true, this.collector);
    const built = this.fresh<T>(key) ?? (await this.#build(options, build, collector));
    if (built.outcome === 'unshareable') this.memory.delete(key);
    if (built.outcome === 'hit') return built;

    const { expires, staleUntil } = built.entry;
    const entries = [...collector.primed]
      .filter(([primedKey]) => !this.fresh(primedKey))
      .map(([primedKey, primed]): [string, Entry] => [
        primedKey,
        { ...primed, expires, staleUntil, lowPriority: false },
      ]);
    if (built.outcome === 'miss') entries.push([key, built.entry]);
    const lifetime = this.#endOfGrace(built.entry) - Date.now();
    for (const [name, entry] of entries) {
      if (isPurgedBy(entry, purges)) continue;
      this.#setInMemory(name, entry, purges);
      if (lifetime > 0)
        shared?.set(
          name,
          entry,
          stamp,
          Math.min(lifetime, entry.lowPriority ? MAX_SHARED_LOW_PRIORITY_MILLISECONDS : MAX_SHARED_MILLISECONDS),
        );
    }
    return built;
  }

  async #build<T>(
    { ttl = Infinity, tags = [] }: EntryOptions,
    build: Build<T>,
    collector = new DependencyCollector(true, this.collector),
  ): Promise<Lookup<T>> {
    const value = await this.#collectors.run(collector, build);
    collector.add({ tags, expires: Date.now() + ttl * 1000 });
    const entry = {
      value,
      ...collector.snapshot(),
      ownTags: [...new Set(collector.ownTags)],
      lowPriority: collector.lowPriority,
    };
    return { entry, outcome: collector.shareable ? 'miss' : 'unshareable' };
  }
}
