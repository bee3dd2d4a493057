import { LRUCache } from 'lru-cache';

/** Memoizes by object identity. The objects must be immutable. A result is garbage-collected with its object. */
export function memoizeByObject<Key extends object, T>(derive: (record: Key) => T): (record: Key) => T {
  const results = new WeakMap<Key, T>();
  return (record) => {
    const found = results.get(record);
    if (found !== undefined) return found;
    const value = derive(record);
    results.set(record, value);
    return value;
  };
}

const MAX_KEY_LENGTH = 1024;

/** Memoizes a pure function for the most recent strings. Visitors may choose the strings, so the size is limited. */
export function memoizeByString<T extends NonNullable<unknown>>(compute: (text: string) => T): (text: string) => T {
  const results = new LRUCache<string, T>({ max: 500 });
  return (text) => {
    const found = results.get(text);
    if (found !== undefined) return found;
    const value = compute(text);
    if (text.length <= MAX_KEY_LENGTH) results.set(text, value);
    return value;
  };
}
