import type { Data } from '../environment.ts';
import { replaceBinding, VariableBinding } from './bindings.ts';
import type { ViewInstance } from './view-instance.ts';

/** The result of looking up a name that no variable has. It is needed because a variable may hold `undefined`. */
export const VARIABLE_NOT_FOUND = Symbol('absent');

/**
 * Nunjucks's scoping rules. It has two kinds of variable: the context (data, and whatever is set outside any loop
 * or block), which macros can see, and locals, which they cannot. Includes and blocks see both.
 */
export class Variables {
  /** The view whose code is running. */
  instance: ViewInstance;
  protected data: Data;
  protected context: VariableBinding | undefined;
  protected locals: VariableBinding | undefined;
  protected level = 0;
  /** The level at which the running view, block or macro began. */
  protected base = 0;

  constructor(instance: ViewInstance, data: Data) {
    this.instance = instance;
    this.data = data;
  }

  /** A variable's value, or `VARIABLE_NOT_FOUND`. */
  find(name: string): unknown {
    const local = this.#findLocal(name);
    return local ? local.value : this.findInContext(name);
  }

  findInContext(name: string): unknown {
    for (let binding = this.context; binding; binding = binding.next) {
      if (binding.name === name && binding.isVisibleIn(this.instance)) return binding.value;
    }
    return Object.hasOwn(this.data, name) ? this.data[name] : VARIABLE_NOT_FOUND;
  }

  /** Makes a local that lasts until the innermost level is closed. */
  bind(name: string, value: unknown, declared = false): void {
    const { locals, level } = this;
    for (let binding = locals; locals && binding?.level === level; binding = binding.next) {
      if (binding.name !== name) continue;
      this.locals = replaceBinding(locals, binding, value);
      return;
    }
    this.locals = new VariableBinding(name, value, locals, level, declared);
  }

  /** The `set` tag's effect on locals: in a loop it changes an outer local of that name, otherwise it creates one. */
  assign(name: string, value: unknown): void {
    const outer = this.level > this.base ? this.#findLocal(name) : undefined;
    if (this.locals && outer && !outer.owner) this.locals = replaceBinding(this.locals, outer, value);
    else this.bind(name, value);
  }

  /** Gives the running view data that replaces inherited data. */
  override(data: Data): void {
    for (const name of Object.keys(data)) {
      const value = data[name];
      this.context = new VariableBinding(name, value, this.context, 0, false, this.instance);
      if (this.#findLocal(name))
        this.locals = new VariableBinding(name, value, this.locals, this.level, false, this.instance);
    }
  }

  /** Gives the running view data for the names that have no value yet. A component's argument counts as a value. */
  addDefaults(data: Data): void {
    const { passed } = this.instance;
    for (const name of Object.keys(data)) {
      const inherited = this.findInContext(name);
      if (inherited !== VARIABLE_NOT_FOUND && inherited !== undefined) continue;
      const value = passed && Object.hasOwn(passed, name) ? passed[name] : data[name];
      this.context = new VariableBinding(name, value, this.context, 0, false, this.instance);
    }
  }

  hasSameVariables(other: Variables): boolean {
    return this.locals === other.locals && this.context === other.context && this.data === other.data;
  }

  openLoop(): void {
    this.level++;
  }

  closeLoop(): void {
    this.#closeLevel();
  }

  /** Starts a block that `owner` defines, and returns the function that ends it. */
  openBlock(owner: ViewInstance): () => void {
    const { instance, base } = this;
    this.instance = owner;
    this.base = ++this.level;
    return () => {
      this.#closeLevel();
      this.instance = instance;
      this.base = base;
    };
  }

  protected addToContext(name: string, value: unknown): void {
    this.context = new VariableBinding(name, value, this.context);
  }

  /** The variables that the view's own code can see, even those that hold `undefined`. */
  ownNames(): string[] {
    const names = Object.keys(this.data);
    for (const head of [this.context, this.locals]) {
      for (let binding = head; binding; binding = binding.next) {
        if (binding.isVisibleIn(this.instance)) names.push(binding.name);
      }
    }
    return names;
  }

  #closeLevel(): void {
    while (this.locals?.level === this.level) this.locals = this.locals.next;
    this.level--;
  }

  #findLocal(name: string): VariableBinding | undefined {
    for (let binding = this.locals; binding; binding = binding.next) {
      if (binding.name !== name || !binding.isVisibleIn(this.instance)) continue;
      // Nunjucks skips a local that was set to undefined.
      if (binding.value !== undefined || binding.owner || (binding.declared && binding.level >= this.base)) {
        return binding;
      }
    }
    return undefined;
  }
}
