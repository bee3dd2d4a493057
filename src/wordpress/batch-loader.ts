import type { Cache, Dependencies } from '../cache/index.ts';
import { MAX_PER_PAGE } from '../rest/index.ts';

type Load<K, T> = (keys: K[]) => Promise<Map<K, T>>;

/** Merges the lookups of one turn of the event loop into one request. */
export class BatchLoader<K, T> {
  readonly #cache: Cache;
  readonly #load: Load<K, T>;
  #pending: { keys: Set<K>; found: Promise<{ value: Map<K, T>; dependencies: Dependencies }> } | undefined;

  constructor(cache: Cache, load: Load<K, T>) {
    this.#cache = cache;
    this.#load = load;
  }

  async get(key: K): Promise<T | undefined> {
    if (!this.#pending || this.#pending.keys.size === MAX_PER_PAGE) {
      const keys = new Set<K>();
      const found = new Promise((resolve) => setImmediate(resolve)).then(() => {
        if (this.#pending?.keys === keys) this.#pending = undefined;
        return this.#cache.observe(() => this.#load([...keys]));
      });
      this.#pending = { keys, found };
    }
    this.#pending.keys.add(key);
    const { value, dependencies } = await this.#pending.found;
    // Every caller depends on what the shared request read.
    this.#cache.collector?.add(dependencies);
    return value.get(key);
  }
}

/** One batch for each post type or taxonomy, since each has its own route. */
export class GroupedBatchLoader<K, T> {
  readonly #cache: Cache;
  readonly #load: (group: string, keys: K[]) => Promise<Map<K, T>>;
  readonly #batches = new Map<string, BatchLoader<K, T>>();

  constructor(cache: Cache, load: (group: string, keys: K[]) => Promise<Map<K, T>>) {
    this.#cache = cache;
    this.#load = load;
  }

  get(group: string, key: K): Promise<T | undefined> {
    const batch = this.#batches.get(group) ?? new BatchLoader<K, T>(this.#cache, (keys) => this.#load(group, keys));
    this.#batches.set(group, batch);
    return batch.get(key);
  }
}

export function keyById<T extends { id: number }>(records: T[]): Map<number, T> {
  return new Map(records.map((record) => [record.id, record]));
}
