import type { Data } from '../environment.ts';
import { isMarkup } from '../markup.ts';
import { getMember, nunjucksRuntime, unwrapMarkup } from './values.ts';

type Callable = (this: unknown, ...args: unknown[]) => unknown;
export type Callables = Record<string, Callable>;

/** Markup is an object, so these filters and tests would index it, list its fields, or compare it by identity. */
const STRING_FILTERS = 'batch dump first last list random reject reverse select slice urlencode'.split(' ');
const STRING_TESTS = 'eq equalto lower mapping ne string upper'.split(' ');

/** Fixes the filters and tests that work on a string but not on markup. The rest are left as they are. */
export function supportMarkupInFilters(filters: Callables, tests: Callables): void {
  for (const name of STRING_FILTERS) wrap(filters, name, withPlainSubject);
  for (const name of STRING_TESTS) wrap(tests, name, withPlainArguments);
  wrap(filters, 'replace', withPlainSearch);
  wrap(filters, 'sort', sortingByText);
  wrap(filters, 'dictsort', dictsortingByText);
}

function wrap(table: Callables, name: string, wrapper: (original: Callable) => Callable): void {
  table[name] = wrapper(table[name] as Callable);
}

function withPlainSubject(original: Callable): Callable {
  return function (subject, ...args) {
    return original.call(this, unwrapMarkup(subject), ...args);
  };
}

function withPlainArguments(original: Callable): Callable {
  return (...args) => original(...args.map(unwrapMarkup));
}

function withPlainSearch(original: Callable): Callable {
  return (subject, search, ...args) => original(subject, unwrapMarkup(search), ...args);
}

/** Nunjucks ignores case only between plain strings. */
function sortingByText(original: Callable): Callable {
  const parameters = ['value', 'reverse', 'case_sensitive', 'attribute'];
  return nunjucksRuntime.makeMacro(parameters, [], function (items, reverse, caseSensitive, attribute) {
    const path = attribute ? String(attribute).split('.') : [];
    const keyOf = (item: unknown) => path.reduce<unknown>(getMember, item);
    if (!Array.isArray(items) || !items.some((item) => isMarkup(keyOf(item)))) {
      return original.call(this, unwrapMarkup(items), reverse, caseSensitive, attribute);
    }
    const keyed = items.map((item) => ({ item, key: unwrapMarkup(keyOf(item)) }));
    return (original.call(this, keyed, reverse, caseSensitive, 'key') as typeof keyed).map(({ item }) => item);
  });
}

function dictsortingByText(original: Callable): Callable {
  return (subject, ...args) => {
    const entries = Object.entries(subject ?? {});
    if (!entries.some(([, value]) => isMarkup(value))) return original(subject, ...args);
    const sorted = original(Object.fromEntries(entries.map(([key, value]) => [key, unwrapMarkup(value)])), ...args);
    return (sorted as [string, unknown][]).map(([key]) => [key, (subject as Data)[key]]);
  };
}
