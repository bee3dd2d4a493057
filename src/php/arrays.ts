import { chunk } from '../support/index.ts';
import { isEqual, isIdentical, isTruthy, toPhpString } from '../view/index.ts';
import { type Entry, entriesOf, fromEntries, isCollection, valuesOf } from './collections.ts';

type Callback = (...args: never[]) => unknown;

const invoke = (callback: Callback, ...args: unknown[]) => callback(...(args as never[]));

export { entriesOf as entries, valuesOf as array_values };

export const count = (items: unknown): number => entriesOf(items).length;
export const sizeof = count;
export const array_keys = (items: unknown): unknown[] => entriesOf(items).map(([key]) => key);
export const reset = (items: unknown): unknown => valuesOf(items)[0] ?? false;
export const end = (items: unknown): unknown => valuesOf(items).at(-1) ?? false;
export const array_pop = (items: unknown): unknown => (Array.isArray(items) ? items.pop() : null);
export const array_shift = (items: unknown): unknown => (Array.isArray(items) ? items.shift() : null);
export const array_sum = (items: unknown): number =>
  valuesOf(items).reduce<number>((sum, item) => sum + Number(item), 0);
export const array_reverse = (items: unknown): object => fromEntries(entriesOf(items).reverse(), items);

export function array_search(wanted: unknown, items: unknown, isStrict: unknown = false): unknown {
  return entriesOf(items).find(([, item]) => (isStrict ? isIdentical : isEqual)(item, wanted))?.[0] ?? false;
}

export function in_array(wanted: unknown, items: unknown, isStrict: unknown = false): boolean {
  return array_search(wanted, items, isStrict) !== false;
}

export function array_key_exists(key: unknown, items: unknown): boolean {
  return isCollection(items) && Object.hasOwn(items, String(key));
}

export function array_merge(...all: unknown[]): object {
  let next = 0;
  const entries = all.flatMap(entriesOf).map(([key, value]): Entry => [typeof key === 'number' ? next++ : key, value]);
  return fromEntries(entries, next === entries.length ? [] : {});
}

/** PHP's `+` on arrays: the first value of each key stays. */
export function array_union(one: unknown, other: unknown): object {
  const added = entriesOf(other).filter(([key]) => !array_key_exists(key, one));
  return fromEntries([...entriesOf(one), ...added], Array.isArray(one) ? other : one);
}

/** A copy, after `$items[key] = value`. With the key `null`, after `$items[] = value`. */
export function with_key(items: unknown, key: unknown, value: unknown): object {
  const list = items ?? [];
  if (key === null) {
    const numbers = array_keys(list).filter((one) => typeof one === 'number');
    return with_key(
      list,
      numbers.reduce((next, one) => Math.max(next, one + 1), 0),
      value,
    );
  }
  if (Array.isArray(list) && typeof key === 'number' && key >= 0 && key <= list.length)
    return list.toSpliced(key, 1, value);
  return Object.fromEntries([...entriesOf(items), [toPhpString(key), value]]);
}

/** A copy, after `unset($items[key])`. */
export function without_key(items: unknown, key: unknown): object {
  return Object.fromEntries(entriesOf(items).filter(([one]) => String(one) !== toPhpString(key)));
}

export function array_slice(items: unknown, offset: unknown, length?: unknown): object {
  return fromEntries(
    entriesOf(items)
      .slice(Number(offset))
      .slice(0, Number(length ?? Infinity)),
    items,
  );
}

export function array_unique(items: unknown): object {
  const seen = new Set<string>();
  return fromEntries(
    entriesOf(items).filter(([, item]) => seen.size < seen.add(toPhpString(item)).size),
    items,
  );
}

export function array_column(rows: unknown, name: unknown): unknown[] {
  const values = valuesOf(rows).map((row) => (row as Record<string, unknown> | null)?.[String(name)]);
  return values.filter((value) => value !== undefined);
}

export function array_chunk(items: unknown, size: unknown): unknown[][] {
  return chunk(valuesOf(items), Math.max(Number(size) || 1, 1));
}

/** Callbacks run one after the other, because they may share state, such as the current post. */
export async function array_map(callback: Callback, items: unknown): Promise<object> {
  const mapped: Entry[] = [];
  for (const [key, item] of entriesOf(items)) mapped.push([key, await invoke(callback, item)]);
  return fromEntries(mapped, items);
}

export async function array_filter(items: unknown, callback: Callback = isTruthy): Promise<object> {
  const kept: Entry[] = [];
  for (const entry of entriesOf(items)) if (isTruthy(await invoke(callback, entry[1]))) kept.push(entry);
  return fromEntries(kept, items);
}

/** The rows that ACF's `have_rows()` would walk. A group is one row. */
export function rows_of(field: unknown): unknown[] {
  return Array.isArray(field) ? field : isCollection(field) ? [field] : [];
}
