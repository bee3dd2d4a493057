import { AsyncLocalStorage } from 'node:async_hooks';
import { type Dependencies, type Entry, isTouchedBy } from './entry.ts';
import { MemoryStore } from './memory-store.ts';
import { Trace } from './trace.ts';

export interface CacheOptions {
  /** Bytes of memory. */
  budget: number;
  /** Seconds for which an expired entry may still be served. */
  grace: number;
  /** Whether an error means that the origin is away, so that an expired entry is better than none. */
  isOutage?: (error: unknown) => boolean;
  /** Hears of a refresh that failed while nobody was waiting for it. */
  onRefreshError?: (error: unknown, key: string) => void;
}

export interface EntryOptions {
  /** Seconds. What the entry reads can only shorten it. */
  ttl?: number;
  tags?: readonly string[];
}

export interface Lookup<T> {
  entry: Entry<T>;
  outcome: 'hit' | 'stale' | 'miss' | 'unshareable';
}

type Build<T> = (trace: Trace) => T | Promise<T>;

/** One build in progress, which everyone who wants its key waits for. */
interface Flight {
  /** The purges that have landed since it started. */
  purges: ReadonlySet<string>[];
  result: Promise<Lookup<unknown>>;
}

/**
 * A tagged cache in which entries inherit the tags and deadlines of whatever they read while being built.
 * An expired entry may be served while it is refreshed; a purged one never is.
 */
export class Cache {
  readonly memory: MemoryStore;
  readonly #options: CacheOptions;
  readonly #current = new AsyncLocalStorage<Trace | undefined>();
  readonly #flights = new Map<string, Flight>();

  constructor(options: CacheOptions) {
    this.#options = options;
    this.memory = new MemoryStore(options.budget);
  }

  /** The trace of the work in progress, if any. */
  get trace(): Trace | undefined {
    return this.#current.getStore();
  }

  /** The value under `key`, built if need be. */
  async remember<T>(key: string, options: EntryOptions, build: Build<T>): Promise<T> {
    const reader = this.trace;
    const { entry, outcome } = this.#fresh<T>(key) ?? (await this.lookup(key, options, build));
    reader?.add(entry);
    if (reader && outcome === 'unshareable') reader.shareable = false;
    return entry.value;
  }

  /** As `remember`, but says how the entry was found, and does not count as a read. */
  async lookup<T>(key: string, options: EntryOptions, build: Build<T>): Promise<Lookup<T>> {
    const fresh = this.#fresh<T>(key);
    if (fresh) return fresh;

    const expired = this.#withinGrace<T>(key);
    if (expired && !this.trace?.stored) {
      this.#refresh(key, options, build);
      return { entry: expired, outcome: 'stale' };
    }
    try {
      return await this.#joinOrBuild(key, options, build);
    } catch (error) {
      // Asked again, since a purge may have landed while the build was failing.
      const fallback = this.#options.isOutage?.(error) ? this.#withinGrace<T>(key) : undefined;
      if (!fallback) throw error;
      return { entry: fallback, outcome: 'stale' };
    }
  }

  /** Runs `work` and reports what it read, without storing anything. */
  async observe<T>(work: () => T | Promise<T>): Promise<{ value: T; read: Dependencies; shareable: boolean }> {
    const trace = new Trace(this.trace?.stored ?? false);
    const value = await this.#current.run(trace, work);
    return { value, read: { tags: trace.tags, expires: trace.expires }, shareable: trace.shareable };
  }

  purge(tags: Iterable<string>): void {
    const purged = new Set(tags);
    this.memory.purge(purged);
    for (const flight of this.#flights.values()) flight.purges.push(purged);
  }

  #fresh<T>(key: string): Lookup<T> | undefined {
    const entry = this.memory.get(key) as Entry<T> | undefined;
    return entry && entry.expires > Date.now() ? { entry, outcome: 'hit' } : undefined;
  }

  #withinGrace<T>(key: string): Entry<T> | undefined {
    const entry = this.memory.get(key) as Entry<T> | undefined;
    return entry && entry.expires + this.#options.grace * 1000 > Date.now() ? entry : undefined;
  }

  #refresh<T>(key: string, options: EntryOptions, build: Build<T>): void {
    if (this.#flights.has(key)) return;
    this.#takeOff(key, options, build).catch((error) => this.#options.onRefreshError?.(error, key));
  }

  async #joinOrBuild<T>(key: string, options: EntryOptions, build: Build<T>): Promise<Lookup<T>> {
    const flight = this.#flights.get(key);
    if (!flight) return this.#takeOff(key, options, build);

    const missed = flight.purges.slice();
    const result = (await flight.result) as Lookup<T>;
    if (result.outcome === 'unshareable') return this.#build(options, build);
    // It began before a purge that this caller must see.
    if (missed.some((purged) => isTouchedBy(result.entry, purged))) return this.lookup(key, options, build);
    return result;
  }

  #takeOff<T>(key: string, options: EntryOptions, build: Build<T>): Promise<Lookup<T>> {
    const purges: Flight['purges'] = [];
    const { promise: result, resolve } = deferred<Lookup<T>>();
    // Listed before any of the work runs, so that no purge can fall between the two.
    this.#flights.set(key, { purges, result });
    resolve(
      this.#build(options, build).then(
        (built) => {
          this.#flights.delete(key);
          if (built.outcome === 'unshareable') this.memory.delete(key);
          else if (!purges.some((purged) => isTouchedBy(built.entry, purged))) this.memory.set(key, built.entry);
          return built;
        },
        (error) => {
          this.#flights.delete(key);
          throw error;
        },
      ),
    );
    return result;
  }

  async #build<T>({ ttl = Infinity, tags = [] }: EntryOptions, build: Build<T>): Promise<Lookup<T>> {
    const trace = new Trace(true);
    const value = await this.#current.run(trace, build, trace);
    trace.add({ tags, expires: Date.now() + ttl * 1000 });
    const entry = { value, tags: trace.tags, expires: trace.expires, ownTags: trace.ownTags, minor: trace.minor };
    return { entry, outcome: trace.shareable ? 'miss' : 'unshareable' };
  }
}

function deferred<T>(): { promise: Promise<T>; resolve: (value: Promise<T>) => void } {
  let resolve!: (value: Promise<T>) => void;
  const promise = new Promise<T>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
