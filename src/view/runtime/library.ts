import nunjucks from 'nunjucks';
import type { Data } from '../host.ts';
import type { Frame } from './frame.ts';
import { type Callables, teachMarkup } from './markup-filters.ts';

interface StockEnvironment {
  filters: Callables;
  tests: Callables;
  globals: Data;
}

/** Nunjucks's filters, tests and globals. */
export class Library {
  readonly #environment = new nunjucks.Environment([]) as unknown as StockEnvironment;
  /** Filters such as `select` reach the tests through `this.env`. */
  readonly #receiver = { env: this.#environment };

  constructor() {
    teachMarkup(this.#environment.filters, this.#environment.tests);
  }

  global(name: string): unknown {
    return own(this.#environment.globals, name);
  }

  filter(frame: Frame, line: number, name: string, args: unknown[]): unknown {
    frame.line = line;
    const filter = own(this.#environment.filters, name);
    if (!filter) throw frame.error('VIEW_UNKNOWN_FILTER', `there is no filter "${name}"`);
    return filter.apply(this.#receiver, args);
  }

  test(frame: Frame, line: number, name: string, args: unknown[]): unknown {
    frame.line = line;
    const test = own(this.#environment.tests, name);
    if (!test) throw frame.error('VIEW_UNKNOWN_TEST', `there is no test "${name}"`);
    return test.apply(this.#receiver, args);
  }
}

function own<T>(table: Record<string, T>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}
