import { isMarkup } from '../markup.ts';
import type { Frame } from './frame.ts';
import { unwrapMarkup } from './values.ts';

const PHP_PRECISION = 14;

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function isEmptyCollection(value: unknown): boolean {
  return Array.isArray(value) ? value.length === 0 : isPlainObject(value) && Object.keys(value).length === 0;
}

/** Whether PHP takes a value as true. */
export function isTruthy(given: unknown): boolean {
  const value = unwrapMarkup(given);
  return Boolean(value) && value !== '0' && !isEmptyCollection(value);
}

/** A value as PHP prints it. */
export function toPhpString(value: unknown): string {
  if (typeof value === 'number' && !Number.isInteger(value)) return String(Number(value.toPrecision(PHP_PRECISION)));
  return value === true ? '1' : value === false ? '' : String(value ?? '');
}

export function isNumeric(value: unknown): boolean {
  return typeof value === 'number' || /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(String(value));
}

/** PHP's `===` */
export function isIdentical(left: unknown, right: unknown): boolean {
  return haveSameItems(unwrapMarkup(left) ?? null, unwrapMarkup(right) ?? null, isIdentical);
}

/** PHP's `==` */
export function isEqual(left: unknown, right: unknown): boolean {
  const both = [unwrapMarkup(left) ?? null, unwrapMarkup(right) ?? null];
  const [one, other] = both;
  if (both.includes(null) && both.some((value) => typeof value === 'string')) return (one ?? '') === (other ?? '');
  if (both.some((value) => value === null || typeof value === 'boolean')) return isTruthy(one) === isTruthy(other);
  if (both.some((value) => typeof value === 'object')) return haveSameItems(one, other, isEqual);
  return both.every(isNumeric) ? Number(one) === Number(other) : String(one) === String(other);
}

/** Arrays are values in PHP, so they are compared by their items. */
function haveSameItems(one: unknown, other: unknown, equals: typeof isEqual): boolean {
  const isArray = (value: unknown): value is Record<string, unknown> => Array.isArray(value) || isPlainObject(value);
  if (one === other || !isArray(one) || !isArray(other)) return one === other;
  const keys = Object.keys(one);
  return keys.length === Object.keys(other).length && keys.every((key) => key in other && equals(one[key], other[key]));
}

/** PHP's `<=>` */
export function compare(left: unknown, right: unknown): number {
  const both = [unwrapMarkup(left) ?? null, unwrapMarkup(right) ?? null];
  const isText = both.some((value) => typeof value === 'string');
  const isLogical = both.some((value) => typeof value === 'boolean' || (value === null && !isText));
  const convert = isLogical ? isTruthy : both.every(isNumeric) ? Number : isText ? toPhpString : Number;
  const [one = 0, other = 0] = both.map((value) => convert(value));
  return one < other ? -1 : one > other ? 1 : 0;
}

/** What `{{ … }}` prints for a value. */
export function toPrintable(value: unknown): unknown {
  return typeof value === 'boolean' || typeof value === 'number' ? toPhpString(value) : value;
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
