/** A value that is computed only if a view uses it, as `{{ title }}` or as `{{ title() }}`. */
export class LazyValue {
  readonly #compute: (...args: unknown[]) => unknown;
  #computed = false;
  #value: unknown;

  constructor(compute: (...args: unknown[]) => unknown) {
    this.#compute = compute;
  }

  get takesArguments(): boolean {
    return this.#compute.length > 0;
  }

  /** Computes the value the first time, and remembers it. */
  value(): unknown {
    if (!this.#computed) {
      this.#value = this.#compute();
      this.#computed = true;
    }
    return this.#value;
  }

  /** Without arguments, the remembered value; with them, a fresh call. */
  call(args: unknown[]): unknown {
    return args.length === 0 ? this.value() : this.#compute(...args);
  }
}
