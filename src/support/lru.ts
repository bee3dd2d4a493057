import { LRUCache } from 'lru-cache';

/** With the option `max`, lru-cache would take the memory for every entry at once, on each site of a network. */
export function createLru<T extends NonNullable<unknown>>(maxEntries: number): LRUCache<string, T> {
  return new LRUCache({ maxSize: maxEntries, sizeCalculation: () => 1 });
}
