import { messageOf } from '../../support/index.ts';
import { ALL_VARIABLES_INPUT, type Data, type Scope, type ViewEnvironment } from '../environment.ts';
import type { FileViewFinder } from '../file-view-finder.ts';
import type { LazyValue } from '../lazy-value.ts';
import { ViewError, type ViewErrorCode, type ViewLocation } from '../view-error.ts';
import type { FilterRegistry } from './filter-registry.ts';
import type { LayoutChain } from './layouts.ts';
import type { Stacks } from './stacks.ts';
import { ABSENT, Variables } from './variables.ts';
import type { ViewInstance } from './view-instance.ts';

/** Low enough to be reached before the JavaScript stack runs out. */
const MAX_CALL_DEPTH = 500;

/** The state that all frames share during one call of `render`. */
interface Job {
  readonly finder: FileViewFinder;
  readonly library: FilterRegistry;
  readonly stacks: Stacks;
  readonly strict: boolean;
  readonly host: ViewEnvironment;
  /** The number of promises deferred in the output so far. */
  deferred: number;
  /** The first failure of a deferred promise. The render has then failed, so all waiting code stops. */
  failure?: ViewError;
}

/** The state of running template code. Code that may finish later, such as an include or macro, gets its own frame. */
export class Frame extends Variables implements Scope {
  readonly job: Job;
  page: LayoutChain;
  line = 1;
  /** What `super()` gives in the running block. */
  superBlock: LazyValue | undefined;
  /** Inside a cached fragment, called for each variable that is read. */
  watcher: ((name: string, value: unknown) => void) | undefined;
  /** A snapshot of the frame of the include, import or macro call that led here. */
  #origin: Frame | undefined;
  /** The nearest call of a macro or component. `get()` and `peek()` look there for a variable that is not here. */
  #caller: Frame | undefined;
  #callDepth = 0;

  private constructor(job: Job, page: LayoutChain, rendering: ViewInstance, data: Data) {
    super(rendering, data);
    this.job = job;
    this.page = page;
  }

  static start(job: Job, rendering: ViewInstance, data: Data): Frame {
    return new Frame(job, { renderings: [rendering], level: 0, exports: undefined }, rendering, data);
  }

  /** A copy that later changes to this frame do not affect. */
  fork(): Frame {
    const copy = new Frame(this.job, this.page, this.rendering, this.data);
    copy.context = this.context;
    copy.locals = this.locals;
    copy.level = this.level;
    copy.base = this.base;
    copy.line = this.line;
    copy.superBlock = this.superBlock;
    copy.watcher = this.watcher;
    copy.#origin = this.#origin;
    copy.#caller = this.#caller;
    copy.#callDepth = this.#callDepth;
    return copy;
  }

  /** The frame for another view, which inherits the variables visible here. */
  enterView(rendering: ViewInstance): Frame {
    const frame = this.fork();
    frame.rendering = rendering;
    frame.base = ++frame.level;
    frame.page = { renderings: [rendering], level: frame.level, exports: undefined };
    frame.superBlock = undefined;
    frame.#origin = this.fork();
    return frame;
  }

  /** The frame for another view, which inherits nothing. */
  enterIsolatedView(rendering: ViewInstance): Frame {
    const frame = this.enterView(rendering);
    frame.data = {};
    frame.context = frame.locals = undefined;
    return frame;
  }

  /** The frame for a component, which sees only `data`. `get()` also sees its other arguments, then this frame. */
  enterComponent(rendering: ViewInstance, data: Data): Frame {
    const between = this.enterIsolatedView(rendering);
    between.data = rendering.passed ?? {};
    between.#caller = this.fork();

    const frame = between.fork();
    frame.data = data;
    frame.#caller = between;
    return frame;
  }

  /** The frame for a macro that `owner` defined in this frame, when `caller` calls it. */
  enterMacro(owner: ViewInstance, caller: Frame): Frame {
    // A macro sees its view's context at the time of the call. This frame may have changed while the caller waited,
    // so prefer the caller's snapshot of it.
    let home: Frame | undefined = caller;
    while (home && home.page !== this.page) home = home.#origin;

    const frame = (home ?? this).enterNested(caller);
    frame.rendering = owner;
    frame.locals = undefined;
    frame.base = frame.level;
    frame.#origin = frame.#caller = caller.fork();
    return frame;
  }

  /** The frame for code that sees everything here but is run by `caller`, as the body of a `call` tag is. */
  enterNested(caller: Frame): Frame {
    if (caller.#callDepth >= MAX_CALL_DEPTH) {
      throw caller.error('VIEW_TOO_DEEP', `calls are nested more than ${MAX_CALL_DEPTH} deep`);
    }
    const frame = this.fork();
    frame.level++;
    frame.watcher = caller.watcher;
    frame.#callDepth = caller.#callDepth + 1;
    return frame;
  }

  /** Resolves a name for the view's own code. */
  lookup(name: string): unknown {
    this.watcher?.(name, this.peek(name));
    const value = this.find(name);
    if (value !== ABSENT) return value;
    const { host, library } = this.job;
    if (Object.hasOwn(host.shared, name)) return host.shared[name];
    const provided = host.global?.(name, this);
    return provided === undefined ? library.global(name) : provided;
  }

  /** Resolves a name for the `ViewEnvironment`. Unlike `lookup()`, it sees the caller of a macro or component. */
  get(name: string): unknown {
    const value = this.peek(name);
    this.watcher?.(name, value);
    return value;
  }

  peek(name: string): unknown {
    for (let frame: Frame | undefined = this; frame; frame = frame.#caller) {
      const value = frame.find(name);
      if (value !== ABSENT && value !== undefined) return value;
    }
    const { shared } = this.job.host;
    return Object.hasOwn(shared, name) ? shared[name] : undefined;
  }

  names(): string[] {
    this.watcher?.(ALL_VARIABLES_INPUT, undefined);
    return [...new Set([...this.ownNames(), ...(this.#caller?.names() ?? Object.keys(this.job.host.shared))])];
  }

  /**
   * The `set` tag.
   * A variable set at a view's top level is also visible to macros, and to views that import this one.
   */
  set(name: string, value: unknown): void {
    this.assign(name, value);
    if (this.level !== this.page.level) return;
    this.addToContext(name, value);
    this.page.exports?.add(name);
  }

  /** Binds a macro or an import. Outside loops it is also added to the context, even from inside a block. */
  define(name: string, value: unknown, exported = false): void {
    this.bind(name, value);
    if (this.level !== this.base) return;
    this.addToContext(name, value);
    if (exported) this.page.exports?.add(name);
  }

  /** The current line, then the tags and calls that led to it. */
  trail(): ViewLocation[] {
    const trail: ViewLocation[] = [];
    for (let frame: Frame | undefined = this; frame; frame = frame.#origin) {
      trail.push({ file: frame.rendering.template.view.file, line: frame.line });
      if (frame.#caller && frame.#origin === frame.#caller) continue;
      for (let layout = frame.rendering; layout.parent?.layout === layout; layout = layout.parent) {
        trail.push({ file: layout.parent.template.view.file, line: layout.parentLine });
      }
    }
    return trail;
  }

  error(code: ViewErrorCode, reason: string): ViewError {
    return new ViewError(code, reason, this.trail());
  }

  /** Wraps a thrown value in a `ViewError` at the current line, unless it already has a location. */
  blame(thrown: unknown): ViewError {
    if (!(thrown instanceof ViewError)) return new ViewError('VIEW_FAILED', messageOf(thrown), this.trail(), thrown);
    return thrown.file === undefined ? new ViewError(thrown.code, thrown.reason, this.trail(), thrown) : thrown;
  }
}
