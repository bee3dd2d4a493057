import { type Entry, PURGE_ALL_TAG } from './entry.ts';
import type { Evictable, MemoryBudget } from './memory-budget.ts';
import { sizeOf } from './size.ts';

const ENTRY_BYTES = 300;
/** An entry's place in the list of one tag, and the tag's place in the entry. */
const TAG_USE_BYTES = 40;
/** A tag's name and its list, however many entries have it. */
const TAG_BYTES = 230;
/** The budget is for resident memory, and the garbage collector and the allocator add about 50%. */
const OVERHEAD = 1.5;

interface IndexedTag {
  name: string;
  keys: Set<string>;
  /** The bytes that the budget holds for it. */
  reserved: number;
}

/** An in-process store. A tag index makes a purge's cost proportional to what it drops. */
export class MemoryStore {
  readonly budget: MemoryBudget;
  readonly #items = new Map<string, Evictable & { entry: Entry }>();
  readonly #tags = new Map<string, IndexedTag>();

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
    const { tags, ownTags, ...rest } = entry;
    // Visitors can make any number of low-priority entries, so those pay for their tags from their own share.
    const bytesPerTag = TAG_USE_BYTES + (entry.lowPriority ? TAG_BYTES : 0);
    const bytes = ENTRY_BYTES + sizeOf(key) + sizeOf(rest) + (tags.length + ownTags.length) * bytesPerTag;
    // An entry that cannot stay must not evict others.
    if (!this.budget.canHold((bytes + (tags.length + ownTags.length) * TAG_BYTES) * OVERHEAD)) return;
    const item = { entry, lowPriority: entry.lowPriority, onEvict: this.#forget.bind(this, key, entry) };
    if (!this.budget.add(item, Math.ceil(bytes * OVERHEAD))) return;
    this.#items.set(key, item);

    let reserved = 0;
    const index = (name: string) => {
      const tag = this.#tags.get(name) ?? { name, keys: new Set(), reserved: 0 };
      this.#tags.set(name, tag);
      tag.keys.add(key);
      if (!entry.lowPriority && !tag.reserved) {
        tag.reserved = Math.ceil((TAG_BYTES + name.length) * OVERHEAD);
        reserved += tag.reserved;
      }
      return tag.name;
    };
    // The entry gets the index's own strings, so that each tag is in memory once.
    Object.assign(entry, { tags: tags.map(index), ownTags: ownTags.map(index) });
    this.budget.reserve(reserved);
  }

  delete(key: string): void {
    const item = this.#items.get(key);
    if (item) this.budget.evict(item);
  }

  count(tag: string): number {
    return this.#tags.get(tag)?.keys.size ?? 0;
  }

  *tagged(tag: string): Generator<[key: string, entry: Entry]> {
    for (const key of this.#tags.get(tag)?.keys ?? []) {
      const item = this.#items.get(key);
      if (item) yield [key, item.entry];
    }
  }

  /** @returns The keys that it dropped. */
  purge(tags: ReadonlySet<string>): string[] {
    const isAll = tags.has(PURGE_ALL_TAG);
    const keys = [
      ...(isAll ? this.#items.keys() : new Set([...tags].flatMap((tag) => [...(this.#tags.get(tag)?.keys ?? [])]))),
    ];
    for (const key of keys) this.delete(key);
    return keys;
  }

  /** Makes the entries with a tag expire no later than a time. They may then still be served while they are refreshed. */
  expire(tag: string, time: number): void {
    for (const [, entry] of this.tagged(tag)) entry.expires = Math.min(entry.expires, time);
  }

  #forget(key: string, entry: Entry): void {
    this.#items.delete(key);
    for (const name of [...entry.tags, ...entry.ownTags]) {
      const tag = this.#tags.get(name);
      if (!tag?.keys.delete(key) || tag.keys.size > 0) continue;
      this.#tags.delete(name);
      this.budget.release(tag.reserved);
    }
  }
}
