/** Works something out once for each record. Records never change, and the result goes when its record does. */
export function derived<Record extends object, T>(derive: (record: Record) => T): (record: Record) => T {
  const known = new WeakMap<Record, T>();
  return (record) => {
    if (!known.has(record)) known.set(record, derive(record));
    return known.get(record) as T;
  };
}
