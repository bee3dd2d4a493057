import { compare, isEqual, isIdentical, isMarkup, isNumeric, isTruthy, toPhpString } from '../view/index.ts';
import { array_union } from './arrays.ts';
import { isCollection } from './collections.ts';

export { compare, isEqual as equals, isIdentical as identical, isTruthy as boolval, toPhpString as strval };

export const empty = (value: unknown): boolean => !isTruthy(value);
export const is_null = (value: unknown): boolean => value === null || value === undefined;
export const isset = (...values: unknown[]): boolean => !values.some(is_null);
/** PHP's `??` */
export const coalesce = (...values: unknown[]): unknown => values.find((value) => !is_null(value)) ?? null;

export const is_array = (value: unknown): boolean => isCollection(value);
export const is_bool = (value: unknown): boolean => typeof value === 'boolean';
export const is_int = (value: unknown): boolean => Number.isInteger(value);
export const is_string = (value: unknown): boolean => typeof value === 'string' || isMarkup(value);
export const is_numeric = (value: unknown): boolean => !isCollection(value) && isNumeric(value);
export const is_object = (value: unknown): boolean =>
  value instanceof Object && !isMarkup(value) && !isCollection(value);

export const floatval = (value: unknown): number => Number.parseFloat(toPhpString(value)) || 0;
export const intval = (value: unknown): number => Math.trunc(floatval(value));

/** PHP's `(array)` */
export function to_array(value: unknown): unknown {
  if (is_null(value)) return [];
  if (is_object(value)) return { ...(value as object) };
  return isCollection(value) ? value : [value];
}

/** PHP's `+`, where the operands may be numbers, text or arrays. */
export const add = (one: unknown, other: unknown): unknown =>
  isCollection(one) ? array_union(one, other) : floatval(one) + floatval(other);

/** Laravel's `Js::from()`: a JavaScript value that is safe in a script and in an attribute in double quotes. */
export function js_from(value: unknown): string {
  const toEscape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const quote = (text: string) => `'${text.replace(/[\p{Cc}\\"'<>&\u2028\u2029]/gu, toEscape)}'`;
  if (is_string(value)) return quote(String(value));
  const json = JSON.stringify(value) ?? 'null';
  return value instanceof Object ? `JSON.parse(${quote(json)})` : json;
}

/** Laravel's */
export const blank = (value: unknown): boolean =>
  is_string(value) ? String(value).trim() === '' : is_null(value) || (isCollection(value) && empty(value));
export const filled = (value: unknown): boolean => !blank(value);

export function data_get(target: unknown, path: unknown, fallback: unknown = null): unknown {
  const read = (value: unknown, key: string) =>
    isCollection(value) && !Object.hasOwn(value, key)
      ? undefined
      : (value as Record<string, unknown> | undefined)?.[key];
  return read(target, String(path)) ?? String(path).split('.').reduce(read, target) ?? fallback;
}
