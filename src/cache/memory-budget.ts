import { LRUCache } from 'lru-cache';

const LOW_PRIORITY_SHARE = 0.1;
/** Evicted entries stay in memory until the next full garbage collection. */
const GARBAGE_SHARE = 0.2;

/** Something that takes memory until it is evicted. */
export interface Evictable {
  readonly lowPriority: boolean;
  onEvict(): void;
}

/** A limit on memory, which several stores can share. It evicts what was used least recently. */
export class MemoryBudget {
  readonly #main: LRUCache<Evictable, true>;
  readonly #lowPriority: LRUCache<Evictable, true>;
  #reserved = 0;

  constructor(bytes: number) {
    this.#main = createLru(bytes * (1 - LOW_PRIORITY_SHARE - GARBAGE_SHARE));
    this.#lowPriority = createLru(bytes * LOW_PRIORITY_SHARE);
  }

  get bytes(): number {
    return this.#main.calculatedSize + this.#lowPriority.calculatedSize + this.#reserved;
  }

  get count(): number {
    return this.#main.size + this.#lowPriority.size;
  }

  /** Returns false if the item is larger than the whole budget. */
  add(item: Evictable, size: number): boolean {
    return this.#lruOf(item).set(item, true, { size }).has(item);
  }

  canHold(bytes: number): boolean {
    return bytes <= this.#main.maxSize;
  }

  /** Counts memory that several items share, and evicts items to make room for it. */
  reserve(bytes: number): void {
    this.#reserved += bytes;
    while (this.#main.calculatedSize + this.#reserved > this.#main.maxSize && this.#main.pop());
  }

  release(bytes: number): void {
    this.#reserved -= bytes;
  }

  touch(item: Evictable): void {
    this.#lruOf(item).get(item);
  }

  evict(item: Evictable): void {
    this.#lruOf(item).delete(item);
  }

  #lruOf({ lowPriority }: Evictable): LRUCache<Evictable, true> {
    return lowPriority ? this.#lowPriority : this.#main;
  }
}

function createLru(bytes: number): LRUCache<Evictable, true> {
  return new LRUCache({ maxSize: Math.max(1, Math.floor(bytes)), dispose: (_, item) => item.onEvict() });
}
