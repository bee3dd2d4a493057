import nunjucks from 'nunjucks';
import type { Data } from '../host.ts';
import { Lazy } from '../lazy.ts';
import { isMarkup } from '../markup.ts';
import type { Frame } from './frame.ts';

interface StockRuntime {
  inOperator(item: unknown, container: unknown): boolean;
  makeMacro<This>(
    positional: readonly string[],
    keywords: readonly string[],
    body: (this: This, ...args: unknown[]) => unknown,
  ): (this: This, ...args: unknown[]) => unknown;
}

/** The parts of Nunjucks's runtime that its published types leave out. */
export const stockRuntime = nunjucks.runtime as unknown as StockRuntime;

/** Marks a function as a macro, which takes the calling frame as `this`. */
export const MACRO = Symbol('macro');

export function isMacro(value: unknown): boolean {
  return typeof value === 'function' && MACRO in value;
}

/** Markup as the string that it holds; anything else as it is. */
export function plain(value: unknown): unknown {
  return isMarkup(value) ? value.val : value;
}

/** Rendered text as a value. Like a macro's result in Nunjucks, and unlike `markup()`, it is truthy when empty. */
export function markSafe(html: string): unknown {
  return new nunjucks.runtime.SafeString(html);
}

export function evaluate(value: unknown): unknown {
  return value instanceof Lazy ? value.value() : value;
}

/** `target.key` and `target[key]`. A missing target is no error, and a method stays tied to its object. */
export function member(target: unknown, key: PropertyKey): unknown {
  if (target === undefined || target === null) return undefined;
  const value = ((typeof key === 'number' ? plain(target) : target) as Record<PropertyKey, unknown>)[key];
  if (typeof value !== 'function' || MACRO in value) return value;
  return (...args: unknown[]) => Reflect.apply(value, target, args);
}

/** Calls a function, macro or `Lazy`. `label` is how the view wrote it. */
export function call(
  frame: Frame,
  line: number,
  label: string,
  callee: unknown,
  args: unknown[],
  keywords?: Data,
): unknown {
  frame.line = line;
  if (keywords) args.push(isMacro(callee) ? markAsKeywords(keywords) : keywords);
  if (typeof callee === 'function') return Reflect.apply(callee, isMacro(callee) ? frame : undefined, args);
  if (callee instanceof Lazy) return callee.call(args);
  const problem = callee === undefined ? 'is not defined' : 'is not a function';
  throw frame.error('VIEW_NOT_CALLABLE', `cannot call ${label}(), which ${problem}`);
}

/** This is how macros and Nunjucks's filters tell keyword arguments from a dictionary. */
export function markAsKeywords(keywords: Data): Data {
  keywords.__keywords = true;
  return keywords;
}

/** The `in` operator, with markup taken as text on either side. */
export function contains(item: unknown, container: unknown): boolean {
  const wanted = plain(item);
  if (Array.isArray(container)) return container.some((candidate) => plain(candidate) === wanted);
  return stockRuntime.inOperator(wanted, plain(container));
}
