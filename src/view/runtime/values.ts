import nunjucks from 'nunjucks';
import { type Awaitable, isPromise } from '../../support/index.ts';
import type { Data } from '../environment.ts';
import { LazyValue } from '../lazy-value.ts';
import { isMarkup } from '../markup.ts';
import type { Frame } from './frame.ts';

interface NunjucksRuntime {
  inOperator(item: unknown, container: unknown): boolean;
  makeMacro<This>(
    positional: readonly string[],
    keywords: readonly string[],
    body: (this: This, ...args: unknown[]) => unknown,
  ): (this: This, ...args: unknown[]) => unknown;
}

/** The parts of Nunjucks's runtime that its published types leave out. */
export const nunjucksRuntime = nunjucks.runtime as unknown as NunjucksRuntime;

/** Marks a function as a macro, which takes the calling frame as `this`. */
export const MACRO = Symbol('macro');

export function isMacro(value: unknown): boolean {
  return typeof value === 'function' && MACRO in value;
}

/** Markup as the string that it holds; anything else as it is. */
export function unwrapMarkup(value: unknown): unknown {
  return isMarkup(value) ? value.val : value;
}

/** Rendered text as a value. Like a macro's result in Nunjucks, and unlike `markup()`, it is truthy when empty. */
export function markSafe(html: string): unknown {
  return new nunjucks.runtime.SafeString(html);
}

export function resolveLazyValue(value: unknown): unknown {
  return value instanceof LazyValue ? value.value() : value;
}

/**
 * Resolves lazy values and promises, for code that needs plain data.
 * A `LazyValue` with parameters becomes a function.
 */
export function resolveLazyValues(data: Data): Awaitable<Data> {
  const entries = Object.entries(data);
  if (!entries.some(([, value]) => value instanceof LazyValue || isPromise(value))) return data;
  const resolving = entries.map(async ([name, value]) => {
    const isFunction = value instanceof LazyValue && value.takesArguments;
    return [name, isFunction ? (...args: unknown[]) => value.call(args) : await resolveLazyValue(value)];
  });
  return Promise.all(resolving).then(Object.fromEntries);
}

export function isDictionary(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !isMarkup(value);
}

/** Checks that the name of a view, component, slot or stack is a string, and returns it. */
export function requireName(frame: Frame, kind: string, value: unknown): string {
  const name = unwrapMarkup(value);
  if (typeof name === 'string') return name;
  const code = kind === 'view' || kind === 'component' ? 'VIEW_NOT_FOUND' : 'VIEW_FAILED';
  throw frame.error(code, `a ${kind}'s name must be a string, not ${name === null ? name : typeof name}`);
}

/** `target.key` and `target[key]`. A missing target is not an error, and a method stays bound to its object. */
export function getMember(target: unknown, key: PropertyKey): unknown {
  if (target === undefined || target === null) return undefined;
  const value = ((typeof key === 'number' ? unwrapMarkup(target) : target) as Record<PropertyKey, unknown>)[key];
  if (typeof value !== 'function' || MACRO in value) return value;
  return (...args: unknown[]) => Reflect.apply(value, target, args);
}

/** This is how macros and Nunjucks's filters tell keyword arguments from a dictionary. */
export function markAsKeywords(keywords: Data): Data {
  keywords.__keywords = true;
  return keywords;
}

export function unmarkKeywords(argument: unknown): unknown {
  if (!isDictionary(argument) || !Object.hasOwn(argument, '__keywords')) return argument;
  const { __keywords, ...keywords } = argument;
  return keywords;
}

/** The `in` operator, with markup taken as text on either side. */
export function contains(item: unknown, container: unknown): boolean {
  const wanted = unwrapMarkup(item);
  if (Array.isArray(container)) return container.some((candidate) => unwrapMarkup(candidate) === wanted);
  return nunjucksRuntime.inOperator(wanted, unwrapMarkup(container));
}
