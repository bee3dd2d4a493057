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
const MAX_RECENT = 500;

/** Memoizes a pure function for the most recent strings. Visitors may choose the strings, so the size is limited. */
export function memoizeByString<T extends NonNullable<unknown>>(compute: (text: string) => T): (text: string) => T {
  // Two generations of a plain map, because an LRU's bookkeeping would cost as much as most of these functions.
  let [recent, older] = [new Map<string, T>(), new Map<string, T>()];
  return (text) => {
    const found = recent.get(text);
    if (found !== undefined) return found;
    const value = older.get(text) ?? compute(text);
    if (recent.size >= MAX_RECENT) [recent, older] = [new Map(), recent];
    if (text.length <= MAX_KEY_LENGTH) recent.set(text, value);
    return value;
  };
}
