import { isMarkup } from '../view/index.ts';

export type Entry = [key: string | number, value: unknown];

/** A PHP array is a list or a dictionary here. */
export function isCollection(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || isMarkup(value)) return false;
  return Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

export function entriesOf(value: unknown): Entry[] {
  if (Array.isArray(value)) return [...value.entries()];
  if (typeof value !== 'object' || value === null || isMarkup(value)) return [];
  return Object.entries(value).map(([key, item]) => [/^(?:0|[1-9]\d*)$/.test(key) ? Number(key) : key, item]);
}

export function valuesOf(value: unknown): unknown[] {
  return entriesOf(value).map(([, item]) => item);
}

/** A list if `like` is one, and so with new numbers. Otherwise a dictionary. */
export function fromEntries(entries: Entry[], like: unknown): object {
  return Array.isArray(like) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}
