import { LRUCache } from 'lru-cache';

/** Works something out once for each record. Records never change, and the result goes when its record does. */
export function memoizeByObject<Key extends object, T>(derive: (record: Key) => T): (record: Key) => T {
  const known = new WeakMap<Key, T>();
  return (record) => {
    const found = known.get(record);
    if (found !== undefined) return found;
    const value = derive(record);
    known.set(record, value);
    return value;
  };
}

const LONGEST_REMEMBERED = 1024;

/** Remembers what a pure function gave for the texts that it met last. Visitors may choose them, so it is bounded. */
export function memoizeByString<T extends NonNullable<unknown>>(compute: (text: string) => T): (text: string) => T {
  const known = new LRUCache<string, T>({ max: 500 });
  return (text) => {
    const found = known.get(text);
    if (found !== undefined) return found;
    const value = compute(text);
    if (text.length <= LONGEST_REMEMBERED) known.set(text, value);
    return value;
  };
}
