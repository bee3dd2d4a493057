import type { Awaitable } from '../support/index.ts';
import type { Markup } from './markup.ts';

export type Data = Record<string, unknown>;

// Written as methods, so that a function may give its parameters narrower types than `unknown`.
interface Signatures {
  callback(...args: unknown[]): unknown;
  block(body: Markup, ...args: unknown[]): unknown;
}

/** A theme's filter, test, tag or conditional. It may be async, and gets keyword arguments as one last object. */
export type Callback = Signatures['callback'];

/** The same for a tag with a body, which comes first, already rendered. */
export type BlockCallback = Signatures['block'];

export interface View {
  /** The dotted name, such as `partials.page-header`. */
  readonly name: string;
  readonly file: string;
}

/**
 * The variables visible at one point of a render: loop variables, those set, passed, inherited or composed,
 * inside a macro or component those of its caller, and last the shared data.
 */
export interface Scope {
  /** The raw value: a `Lazy` or a promise is returned as it is. Does not consult `Host.global`. */
  get(name: string): unknown;
  /** The same, without counting as something that a cached fragment has read. */
  peek(name: string): unknown;
  /** Every visible variable, shared data included. */
  names(): string[];
}

/** Data for one view, and for whatever it includes or extends. */
export interface ComposedData {
  /** Weaker than the data that the view inherits or is passed. */
  defaults: Data;
  /** Stronger than that data, and weaker only than the view's own variables. */
  overrides: Data;
}

/** The body of a `cache` tag. */
export interface Fragment {
  /** Where the tag stands. */
  id: string;
  options: Data;
  /** The variables around it. */
  scope: Scope;
  /** `onRead` hears each name that the body looks up, and whether the value came from around it. */
  render(onRead: (name: string, isBorrowed: boolean) => void): Awaitable<string>;
}

/** What a watcher is told when the list of all names is read. No variable can be called this. */
export const ALL_VARIABLES_INPUT = '(names)';

/** What the surrounding application gives to one render. */
export interface ViewEnvironment {
  /** The weakest variables, visible in every view and macro. */
  shared: Data;
  /** Called each time a page, layout, include or component is about to render, with a scope that stays fixed. */
  compose?(view: View, scope: Scope): Awaitable<ComposedData | undefined>;
  /** Asked for a name that no variable has, before Nunjucks's globals. `scope` holds only during the call. */
  global?(name: string, scope: Scope): unknown;
  /** Gives a fragment's text, from a cache if it can. Without this, fragments are rendered each time. */
  fragment?(fragment: Fragment): Awaitable<string>;
  /** The names that `global` answers to, for suggestions in strict mode. */
  names?(): string[];
  /** Called as a view starts, before its composers. The result is called when its text is complete, or has failed. */
  onRender?(view: View): () => void;
}
