import { z } from 'zod';

// Other plugins can filter the values in a response, so they are cast as PHP would cast them.

const scalar = z.union([z.string(), z.number(), z.boolean(), z.null()]);
export const text = scalar.transform((value) => (value === true ? '1' : String(value === 0 ? 0 : value || '')));
export const number = scalar.transform(Number).pipe(z.number());
export const flag = scalar.transform((value) => Boolean(value) && value !== '0');

/** PHP encodes an empty map as a list. */
export function map<T extends z.ZodType>(value: T) {
  return z.preprocess((input) => (Array.isArray(input) ? { ...input } : input), z.record(z.string(), value));
}

/** PHP encodes a list with gaps as a map. */
export function list<T extends z.ZodType>(item: T) {
  return z.preprocess((input) => (input instanceof Object ? Object.values(input) : input), z.array(item));
}
