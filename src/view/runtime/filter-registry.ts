import nunjucks from 'nunjucks';
import { whenReady } from '../../support/index.ts';
import { classes } from '../classes.ts';
import { didYouMean } from '../did-you-mean.ts';
import type { Callback, Data } from '../environment.ts';
import { markup } from '../markup.ts';
import { checkCustomName } from '../names.ts';
import { toScriptSafeJson } from '../script-safe-json.ts';
import { hasBlock } from '../tags/block.ts';
import type { Frame } from './frame.ts';
import { type Callables, supportMarkupInFilters } from './markup-filters.ts';
import { toPrintable } from './php-semantics.ts';
import { unmarkKeywords } from './values.ts';

interface NunjucksEnvironment {
  filters: Callables;
  tests: Callables;
  globals: Data;
}

type Kind = 'filter' | 'test';
type BuiltIn = (frame: Frame, args: unknown[]) => unknown;

/** These names are resolved only in a call, so a view can still have a variable named `classes`. */
const FUNCTIONS: Record<string, BuiltIn> = {
  classes: (_frame, args) => classes(...args),
  has_block: (frame, [name]) => hasBlock(frame, String(name)),
};

/** `select` and `reject` can run a test of the theme's. */
const IMPURE_FILTERS = ['random', 'select', 'reject'];

/** The filters, tests and globals of one `Views`: Nunjucks's, ours and the theme's. */
export class FilterRegistry {
  readonly #environment = new nunjucks.Environment([]) as unknown as NunjucksEnvironment;
  /** Filters such as `select` reach the tests through `this.env`. */
  readonly #receiver = { env: this.#environment };
  readonly #tables = { filter: this.#environment.filters, test: this.#environment.tests };
  readonly #builtIn = { filter: Object.keys(this.#tables.filter), test: Object.keys(this.#tables.test) };

  readonly #functions = { ...FUNCTIONS };
  readonly #added = new Set<string>();

  constructor(isPhp = false, functions: Record<string, Callback> = {}) {
    const filters = this.#tables.filter;
    supportMarkupInFilters(filters, this.#tables.test);
    // This does not count as built in, because a released theme may have a filter of the same name.
    filters.json = (value) => markup(toScriptSafeJson(value));
    for (const name of isPhp ? ['safe', 'escape', 'e', 'string'] : []) {
      const original = filters[name];
      filters[name] = (value) => original?.(toPrintable(value) ?? '');
    }
    for (const [name, callback] of Object.entries(functions)) this.#functions[name] = (_, args) => callback(...args);
  }

  addFilter(name: string, filter: Callback): void {
    this.#add('filter', name, filter);
  }

  addTest(name: string, test: Callback): void {
    // Nunjucks counts only `true` as a pass, not other truthy values.
    this.#add('test', name, (...args) => whenReady(test(...args), Boolean));
  }

  has(kind: Kind, name: string): boolean {
    return Object.hasOwn(this.#tables[kind], name);
  }

  /** Whether it is known to give the same result for the same arguments. A call of any other name is the environment's. */
  isPure(kind: Kind | 'call', name: string): boolean {
    if (kind === 'call') return name === 'classes' || !this.function(name);
    return this.has(kind, name) && !this.#added.has(`${kind} ${name}`) && !IMPURE_FILTERS.includes(name);
  }

  explainMissing(kind: Kind, name: string): string {
    return `there is no ${kind} "${name}"${didYouMean(name, Object.keys(this.#tables[kind]))}`;
  }

  global(name: string): unknown {
    return getOwn(this.#environment.globals, name);
  }

  function(name: string): BuiltIn | undefined {
    return getOwn(this.#functions, name);
  }

  functionNames(): string[] {
    return [...Object.keys(this.#environment.globals), ...Object.keys(this.#functions)];
  }

  filter(frame: Frame, line: number, name: string, args: unknown[]): unknown {
    frame.line = line;
    const filter = getOwn(this.#tables.filter, name);
    if (!filter) throw frame.error('VIEW_UNKNOWN_FILTER', this.explainMissing('filter', name));
    return filter.apply(this.#receiver, args);
  }

  test(frame: Frame, line: number, name: string, args: unknown[]): unknown {
    frame.line = line;
    const test = getOwn(this.#tables.test, name);
    if (!test) throw frame.error('VIEW_UNKNOWN_TEST', this.explainMissing('test', name));
    return test.apply(this.#receiver, args);
  }

  #add(kind: Kind, name: string, callback: Callback): void {
    checkCustomName(kind, name, this.#builtIn[kind].includes(name));
    this.#added.add(`${kind} ${name}`);
    this.#tables[kind][name] = (...args) => callback(...args.map(unmarkKeywords));
  }
}

function getOwn<T>(table: Record<string, T>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}
