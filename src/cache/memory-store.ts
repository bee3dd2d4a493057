import { LRUCache } from 'lru-cache';
import { type Entry, PURGE_ALL_TAG } from './entry.ts';
import { sizeOf } from './size.ts';

const LOW_PRIORITY_SHARE = 0.1;
const ENTRY_BYTES = 200;
/** The cost of one tag in the index, assuming the worst case: no other entry shares the tag. */
const TAG_BYTES = 220;
/** The budget is for resident memory, and the garbage collector and the allocator add about 50%. */
const OVERHEAD = 1.5;

/** An in-process store with a memory budget. A tag index makes a purge's cost proportional to what it drops. */
export class MemoryStore {
  readonly #main: LRUCache<string, Entry>;
  readonly #lowPriority: LRUCache<string, Entry>;
  readonly #keysByTag = new Map<string, Set<string>>();

  constructor(budget: number) {
    this.#main = this.#createLru(budget * (1 - LOW_PRIORITY_SHARE));
    this.#lowPriority = this.#createLru(budget * LOW_PRIORITY_SHARE);
  }

  get bytes(): number {
    return this.#main.calculatedSize + this.#lowPriority.calculatedSize;
  }

  get count(): number {
    return this.#main.size + this.#lowPriority.size;
  }

  get(key: string): Entry | undefined {
    return this.#main.get(key) ?? this.#lowPriority.get(key);
  }

  set(key: string, entry: Entry): void {
    this.delete(key);
    const lru = entry.lowPriority ? this.#lowPriority : this.#main;
    const tags = [...entry.tags, ...entry.ownTags];
    const bytes = ENTRY_BYTES + sizeOf(key) + sizeOf(entry) + tags.length * TAG_BYTES;
    lru.set(key, entry, { size: Math.ceil(bytes * OVERHEAD) });
    if (!lru.has(key)) return; // Larger than the whole LRU cache.
    for (const tag of tags) {
      const keys = this.#keysByTag.get(tag) ?? new Set();
      this.#keysByTag.set(tag, keys.add(key));
    }
  }

  delete(key: string): void {
    this.#main.delete(key);
    this.#lowPriority.delete(key);
  }

  *tagged(tag: string): Generator<[key: string, entry: Entry]> {
    for (const key of this.#keysByTag.get(tag) ?? []) {
      const entry = this.#main.peek(key) ?? this.#lowPriority.peek(key);
      if (entry) yield [key, entry];
    }
  }

  /** @returns The keys that it dropped. */
  purge(tags: ReadonlySet<string>): string[] {
    if (tags.has(PURGE_ALL_TAG)) return this.#clear();
    const keys = [...new Set([...tags].flatMap((tag) => [...(this.#keysByTag.get(tag) ?? [])]))];
    for (const key of keys) this.delete(key);
    return keys;
  }

  /** Makes the entries with a tag expire no later than a time. They may then still be served while they are refreshed. */
  expire(tag: string, time: number): void {
    for (const [, entry] of this.tagged(tag)) entry.expires = Math.min(entry.expires, time);
  }

  #clear(): string[] {
    const keys = [...this.#main.keys(), ...this.#lowPriority.keys()];
    this.#keysByTag.clear();
    this.#main.clear();
    this.#lowPriority.clear();
    return keys;
  }

  #createLru(bytes: number): LRUCache<string, Entry> {
    return new LRUCache({
      maxSize: Math.max(1, Math.floor(bytes)),
      dispose: (entry, key) => this.#unindex(key, entry),
    });
  }

  #unindex(key: string, entry: Entry): void {
    for (const tag of [...entry.tags, ...entry.ownTags]) {
      const keys = this.#keysByTag.get(tag);
      if (keys?.delete(key) && keys.size === 0) this.#keysByTag.delete(tag);
    }
  }
}
