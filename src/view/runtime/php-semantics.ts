import { isMarkup } from '../markup.ts';
import type { Frame } from './frame.ts';
import { unwrapMarkup } from './values.ts';

function isEmptyCollection(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return (prototype === Object.prototype || prototype === null) && Object.keys(value).length === 0;
}

/** Whether PHP takes a value as true. */
export function isTruthy(given: unknown): boolean {
  const value = unwrapMarkup(given);
  return Boolean(value) && value !== '0' && !isEmptyCollection(value);
}

/** A value as PHP prints it. */
export function toPhpString(value: unknown): string {
  return value === true ? '1' : value === false ? '' : String(value ?? '');
}

export function isNumeric(value: unknown): boolean {
  return typeof value === 'number' || /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(String(value));
}

/** PHP's `===` */
export function isIdentical(left: unknown, right: unknown): boolean {
  return compare(unwrapMarkup(left) ?? null, unwrapMarkup(right) ?? null, isIdentical);
}

/** PHP's `==` */
export function isEqual(left: unknown, right: unknown): boolean {
  const both = [unwrapMarkup(left) ?? null, unwrapMarkup(right) ?? null];
  const [one, other] = both;
  if (both.includes(null) && both.some((value) => typeof value === 'string')) return (one ?? '') === (other ?? '');
  if (both.some((value) => value === null || typeof value === 'boolean')) return isTruthy(one) === isTruthy(other);
  if (both.some((value) => typeof value === 'object')) return compare(one, other, isEqual);
  return both.every(isNumeric) ? Number(one) === Number(other) : String(one) === String(other);
}

/** Lists are values in PHP, so they are compared by their items. */
function compare(one: unknown, other: unknown, equals: typeof isEqual): boolean {
  if (!Array.isArray(one) || !Array.isArray(other)) return one === other;
  return one.length === other.length && one.every((item, at) => equals(item, other[at]));
}

/** What `{{ … }}` prints for a value. */
export function toPrintable(value: unknown): unknown {
  return typeof value === 'boolean' ? toPhpString(value) : value;
}

/** The items of a dictionary, for a loop with one variable. */
export function toIterable(value: unknown): unknown {
  const isDictionary = typeof value === 'object' && value !== null && !isMarkup(value) && !(Symbol.iterator in value);
  return isDictionary ? Object.values(value) : value;
}

const ADVICE = "For PHP's rules, set semantics: 'php' in theme.ts.";

/** For a theme with Nunjucks's rules, in development. */
export function warnIfEmpty(frame: Frame, value: unknown): unknown {
  if (isEmptyCollection(value)) warn(frame, 'an empty list or object is tested, and counts as true. Test its length');
  return value;
}

export function warnIfFalse(frame: Frame, value: unknown): unknown {
  if (value === false) warn(frame, 'the word "false" is printed. Write {{ value or "" }}');
  return value;
}

function warn(frame: Frame, problem: string): void {
  frame.job.warn?.(`${frame.instance.template.view.file}:${frame.line}: ${problem}. ${ADVICE}`);
}
