import { type Entry, PURGE_ALL_TAG } from './entry.ts';
import type { Evictable, MemoryBudget } from './memory-budget.ts';
import { sizeOf } from './size.ts';

const ENTRY_BYTES = 300;
/** The cost of one tag in the index, assuming the worst case: no other entry shares the tag. */
const TAG_BYTES = 220;
/** The budget is for resident memory, and the garbage collector and the allocator add about 50%. */
const OVERHEAD = 1.5;

/** An in-process store. A tag index makes a purge's cost proportional to what it drops. */
export class MemoryStore {
  readonly budget: MemoryBudget;
  readonly #items = new Map<string, Evictable & { entry: Entry }>();
  readonly #keysByTag = new Map<string, Set<string>>();

  constructor(budget: MemoryBudget) {
    this.budget = budget;
  }

  get(key: string): Entry | undefined {
    const item = this.#items.get(key);
    if (item) this.budget.touch(item);
    return item?.entry;
  }

  set(key: string, entry: Entry): void {
    this.delete(key);
    const tags = [...entry.tags, ...entry.ownTags];
    const bytes = ENTRY_BYTES + sizeOf(key) + sizeOf(entry) + tags.length * TAG_BYTES;
    const item = { entry, lowPriority: entry.lowPriority, onEvict: this.#forget.bind(this, key, entry) };
    if (!this.budget.add(item, Math.ceil(bytes * OVERHEAD))) return;
    this.#items.set(key, item);
    for (const tag of tags) {
      const keys = this.#keysByTag.get(tag) ?? new Set();
      this.#keysByTag.set(tag, keys.add(key));
    }
  }

  delete(key: string): void {
    const item = this.#items.get(key);
    if (item) this.budget.evict(item);
  }

  *tagged(tag: string): Generator<[key: string, entry: Entry]> {
    for (const key of this.#keysByTag.get(tag) ?? []) {
      const item = this.#items.get(key);
      if (item) yield [key, item.entry];
    }
  }

  /** @returns The keys that it dropped. */
  purge(tags: ReadonlySet<string>): string[] {
    const isAll = tags.has(PURGE_ALL_TAG);
    const keys = [
      ...(isAll ? this.#items.keys() : new Set([...tags].flatMap((tag) => [...(this.#keysByTag.get(tag) ?? [])]))),
    ];
    if (isAll) this.#keysByTag.clear();
    for (const key of keys) this.delete(key);
    return keys;
  }

  /** Makes the entries with a tag expire no later than a time. They may then still be served while they are refreshed. */
  expire(tag: string, time: number): void {
    for (const [, entry] of this.tagged(tag)) entry.expires = Math.min(entry.expires, time);
  }

  #forget(key: string, entry: Entry): void {
    this.#items.delete(key);
    for (const tag of [...entry.tags, ...entry.ownTags]) {
      const keys = this.#keysByTag.get(tag);
      if (keys?.delete(key) && keys.size === 0) this.#keysByTag.delete(tag);
    }
  }
}
