import { messageOf } from '../../support/index.ts';
import { type Data, type Scope, VARIABLE_NAMES_CACHE_INPUT, type ViewEnvironment } from '../environment.ts';
import type { FileViewFinder } from '../file-view-finder.ts';
import type { LazyValue } from '../lazy-value.ts';
import { ViewError, type ViewErrorCode, type ViewLocation } from '../view-error.ts';
import type { FilterRegistry } from './filter-registry.ts';
import type { LayoutChain } from './layouts.ts';
import type { Stacks } from './stacks.ts';
import { VARIABLE_NOT_FOUND, Variables } from './variables.ts';
import type { ViewInstance } from './view-instance.ts';

/** Low enough to be reached before the JavaScript stack runs out. */
const MAX_CALL_DEPTH = 500;

/** The state that all frames share during one call of `render`. */
interface Job {
  readonly finder: FileViewFinder;
  readonly registry: FilterRegistry;
  readonly stacks: Stacks;
  readonly strict: boolean;
  readonly warn: ((message: string) => void) | undefined;
  readonly environment: ViewEnvironment;
  /** The number of promises deferred in the output so far. */
  deferred: number;
  /** The first failure of a deferred promise. The render has then failed, so all waiting code stops. */
  failure?: ViewError;
}

/** The state of running template code. Code that may finish later, such as an include or macro, gets its own frame. */
export class Frame extends Variables implements Scope {
  readonly job: Job;
  layoutChain: LayoutChain;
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

  private constructor(job: Job, layoutChain: LayoutChain, instance: ViewInstance, data: Data) {
    super(instance, data);
    this.job = job;
    this.layoutChain = layoutChain;
  }

  static start(job: Job, instance: ViewInstance, data: Data): Frame {
    return new Frame(job, { instances: [instance], level: 0, exports: undefined }, instance, data);
  }

  /** A copy that later changes to this frame do not affect. */
  fork(): Frame {
    const copy = new Frame(this.job, this.layoutChain, this.instance, this.data);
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
  enterView(instance: ViewInstance): Frame {
    const frame = this.fork();
    frame.instance = instance;
    frame.base = ++frame.level;
    frame.layoutChain = { instances: [instance], level: frame.level, exports: undefined };
    frame.superBlock = undefined;
    frame.#origin = this.fork();
    return frame;
  }

  /** The frame for another view, which inherits nothing. */
  enterIsolatedView(instance: ViewInstance): Frame {
    const frame = this.enterView(instance);
    frame.data = {};
    frame.context = frame.locals = undefined;
    return frame;
  }

  /** The frame for a component, which sees only `data`. `get()` also sees its other arguments, then this frame. */
  enterComponent(instance: ViewInstance, data: Data): Frame {
    const argumentsFrame = this.enterIsolatedView(instance);
    argumentsFrame.data = instance.passed ?? {};
    argumentsFrame.#caller = this.fork();

    const frame = argumentsFrame.fork();
    frame.data = data;
    frame.#caller = argumentsFrame;
    return frame;
  }

  /** The frame for a macro that `owner` defined in this frame, when `caller` calls it. */
  enterMacro(owner: ViewInstance, caller: Frame): Frame {
    // A macro sees its view's context at the time of the call. This frame may have changed while the caller waited,
    // so prefer the caller's snapshot of it.
    let definingFrame: Frame | undefined = caller;
    while (definingFrame && definingFrame.layoutChain !== this.layoutChain) definingFrame = definingFrame.#origin;

    const frame = (definingFrame ?? this).enterNested(caller);
    frame.instance = owner;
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
    if (value !== VARIABLE_NOT_FOUND) return value;
    const { environment, registry } = this.job;
    if (Object.hasOwn(environment.shared, name)) return environment.shared[name];
    const provided = environment.global?.(name, this);
    return provided === undefined ? registry.global(name) : provided;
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
      if (value !== VARIABLE_NOT_FOUND && value !== undefined) return value;
    }
    const { shared } = this.job.environment;
    return Object.hasOwn(shared, name) ? shared[name] : undefined;
  }

  names(): string[] {
    this.watcher?.(VARIABLE_NAMES_CACHE_INPUT, undefined);
    return [...new Set([...this.ownNames(), ...(this.#caller?.names() ?? Object.keys(this.job.environment.shared))])];
  }

  /**
   * The `set` tag.
   * A variable set at a view's top level is also visible to macros, and to views that import this one.
   */
  set(name: string, value: unknown): void {
    this.assign(name, value);
    if (this.level !== this.layoutChain.level) return;
    this.addToContext(name, value);
    this.layoutChain.exports?.add(name);
  }

  /** Binds a macro or an import. Outside loops it is also added to the context, even from inside a block. */
  define(name: string, value: unknown, exported = false): void {
    this.bind(name, value);
    if (this.level !== this.base) return;
    this.addToContext(name, value);
    if (exported) this.layoutChain.exports?.add(name);
  }

  /** The current line, then the tags and calls that led to it. */
  locations(): ViewLocation[] {
    const locations: ViewLocation[] = [];
    for (let frame: Frame | undefined = this; frame; frame = frame.#origin) {
      locations.push({ file: frame.instance.template.view.file, line: frame.line });
      if (frame.#caller && frame.#origin === frame.#caller) continue;
      for (let layout = frame.instance; layout.parent?.layout === layout; layout = layout.parent) {
        locations.push({ file: layout.parent.template.view.file, line: layout.parentLine });
      }
    }
    return locations;
  }

  error(code: ViewErrorCode, reason: string): ViewError {
    return new ViewError(code, reason, this.locations());
  }

  /** Wraps a thrown value in a `ViewError` at the current line, unless it already has a location. */
  toViewError(thrown: unknown): ViewError {
    if (!(thrown instanceof ViewError))
      return new ViewError('VIEW_FAILED', messageOf(thrown), this.locations(), thrown);
    return thrown.file === undefined ? new ViewError(thrown.code, thrown.reason, this.locations(), thrown) : thrown;
  }
}
