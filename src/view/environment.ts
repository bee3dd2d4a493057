import type { Awaitable } from '../support/index.ts';
import type { Markup } from './markup.ts';

export type Data = Record<string, unknown>;

// Declared as methods, which are bivariant, so that a callback's parameters may be narrower than `unknown`.
interface Signatures {
  callback(...args: unknown[]): unknown;
  block(body: Markup, ...args: unknown[]): unknown;
}

/** A theme's filter, test, tag or conditional. It may be async, and gets keyword arguments as one last object. */
export type Callback = Signatures['callback'];

/** The callback of a view tag with a body. Its first argument is the rendered body. */
export type BlockCallback = Signatures['block'];

export interface View {
  /** The dotted name, such as `partials.page-header`. */
  readonly name: string;
  readonly file: string;
}

/**
 * The variables visible at one point of a render, in order: loop variables; variables that were set, passed,
 * inherited or composed; inside a macro or component, the caller's variables; and the shared data.
 */
export interface Scope {
  /** The raw value: a `LazyValue` or a promise is returned as it is. Does not call `ViewEnvironment.global`. */
  get(name: string): unknown;
  /** Like `get()`, but is not recorded as an input of a cached fragment. */
  peek(name: string): unknown;
  /** Every visible variable, shared data included. */
  names(): string[];
}

/** Data for one view, and for whatever it includes or extends. */
export interface ComposedData {
  /** Used only for names that the view does not inherit and is not passed. */
  defaults: Data;
  /** Replaces inherited and passed data. Only the view's own variables take priority. */
  overrides: Data;
}

/** The body of a `{% cache %}` view tag. */
export interface Fragment {
  /** Identifies the view tag by its view and position. */
  id: string;
  options: Data;
  /** The variables outside the fragment. */
  scope: Scope;
  /** Calls `onRead` with each name that the body looks up, and whether the value came from outside the fragment. */
  render(onRead: (name: string, isFromOutside: boolean) => void): Awaitable<string>;
}

/** A view whose HTML depends only on the values of the names that it reads, and on what those give when called. */
export interface PureView {
  /** Its name, and then those of the views that it includes. */
  readonly views: readonly string[];
  /** Every variable and function that these views name. */
  readonly names: ReadonlySet<string>;
}

/** A pure view that is about to be included. */
export interface PureInclude {
  view: PureView;
  /** Those of its names that are variables here. Any other is a global, or is not defined. */
  variables: ReadonlyMap<string, unknown>;
  scope: Scope;
  render(): Awaitable<string>;
}

/** The name reported to a watcher when the list of all variables is read. It is not a valid variable name. */
export const VARIABLE_NAMES_CACHE_INPUT = '(names)';

/** What the surrounding application gives to one render. */
export interface ViewEnvironment {
  /** Variables that are visible in every view and macro. They have the lowest priority. */
  shared: Data;
  /** Called before each page, layout, include or component renders, with a snapshot of the scope. */
  compose?(view: View, scope: Scope): Awaitable<ComposedData | undefined>;
  /** Resolves a name that no variable has, before Nunjucks's globals. `scope` is valid only during the call. */
  global?(name: string, scope: Scope): unknown;
  /** Calls a name that is not defined. `notDefined` is the error for a name that is unknown here too. */
  callUndefined?(name: string, args: unknown[], scope: Scope, notDefined: (hint: string) => Error): unknown;
  /** Completes a whole document, with what its parts need. */
  finish?(html: string): string;
  /** Returns a fragment's HTML, from a cache if possible. Without this, fragments are rendered each time. */
  fragment?(fragment: Fragment): Awaitable<string>;
  /** Gives a pure view's HTML, from an earlier render if possible. Undefined leaves the view to be rendered. */
  reuse?(include: PureInclude): Awaitable<string> | undefined;
  /** The names that `global` resolves, for suggestions in strict mode. */
  names?(): string[];
  /** Called when a view starts, before its composers. The returned function is called when the view ends or fails. */
  onRender?(view: View): () => void;
}
