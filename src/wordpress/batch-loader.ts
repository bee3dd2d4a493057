import { MAX_PER_PAGE } from '../rest/index.ts';

type Load<K, T> = (keys: K[]) => Promise<Map<K, T>>;

/** Merges the lookups of one turn of the event loop into one request. */
export class BatchLoader<K, T> {
  readonly #load: Load<K, T>;
  #pending: { keys: Set<K>; found: Promise<Map<K, T>> } | undefined;

  constructor(load: Load<K, T>) {
    this.#load = load;
  }

  async get(key: K): Promise<T | undefined> {
    if (!this.#pending || this.#pending.keys.size === MAX_PER_PAGE) {
      const keys = new Set<K>();
      const found = new Promise((resolve) => setImmediate(resolve)).then(() => {
        if (this.#pending?.keys === keys) this.#pending = undefined;
        return this.#load([...keys]);
      });
      this.#pending = { keys, found };
    }
    this.#pending.keys.add(key);
    return (await this.#pending.found).get(key);
  }
}

/** One batch for each post type or taxonomy, since each has its own route. */
export class GroupedBatchLoader<K, T> {
  readonly #load: (group: string, keys: K[]) => Promise<Map<K, T>>;
  readonly #batches = new Map<string, BatchLoader<K, T>>();

  constructor(load: (group: string, keys: K[]) => Promise<Map<K, T>>) {
    this.#load = load;
  }

  get(group: string, key: K): Promise<T | undefined> {
    const batch = this.#batches.get(group) ?? new BatchLoader<K, T>((keys) => this.#load(group, keys));
    this.#batches.set(group, batch);
    return batch.get(key);
  }
}

export function keyById<T extends { id: number }>(records: T[]): Map<number, T> {
  return new Map(records.map((record) => [record.id, record]));
}
