import type { Awaitable } from './awaitable.ts';

export type Data = Record<string, unknown>;

export interface View {
  /** The dotted name, such as `partials.page-header`. */
  readonly name: string;
  readonly file: string;
}

/**
 * The variables visible at one point of a render: loop variables, those set, passed, inherited or composed,
 * inside a macro those of its caller, and last the shared data.
 */
export interface Scope {
  /** The raw value: a `Lazy` or a promise is returned as it is. Does not consult `Host.global`. */
  get(name: string): unknown;
  /** Every visible variable, shared data included. */
  names(): string[];
}

/** Data for one view, and for whatever it includes or extends. */
export interface Composed {
  /** Weaker than the data that the view inherits or is passed. */
  defaults: Data;
  /** Stronger than that data, and weaker only than the view's own variables. */
  overrides: Data;
}

/** What the surrounding application gives to one render. */
export interface Host {
  /** The weakest variables, visible in every view and macro. */
  shared: Data;
  /** Called each time a page, layout or include is about to render, with a scope that stays fixed. */
  compose?(view: View, scope: Scope): Awaitable<Composed | undefined>;
  /** Asked for a name that no variable has, before Nunjucks's globals. `scope` holds only during the call. */
  global?(name: string, scope: Scope): unknown;
}
