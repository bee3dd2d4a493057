import { randomUUID } from 'node:crypto';
import { whenReady } from '../support/index.ts';
import { checkTemplate } from './check.ts';
import type { CallReference } from './compiler/view-references.ts';
import { CompilerOptions, type Engine } from './compiler-options.ts';
import type { BlockCallback, Callback, Data, View, ViewEnvironment } from './environment.ts';
import { FileViewFinder, type Paths } from './file-view-finder.ts';
import { FilterRegistry } from './runtime/filter-registry.ts';
import { Frame } from './runtime/frame.ts';
import { renderWithLayouts } from './runtime/layouts.ts';
import { Stacks } from './runtime/stacks.ts';
import { ViewInstance } from './runtime/view-instance.ts';
import type { CustomTag } from './tags/custom.ts';
import { compileView, type Template } from './template.ts';
import { ViewError } from './view-error.ts';

export interface ViewsOptions {
  /** Where several of these folders have a view, the earliest wins. */
  paths: readonly string[];
  /** For development: printing a name that nothing defined is an error. */
  strict?: boolean | undefined;
  /**
   * The secret that signs stack placeholders.
   * Processes that share cached HTML need the same one. Random by default.
   */
  key?: string | undefined;
  /** `php` gives conditions, comparisons and printed booleans PHP's rules. */
  semantics?: 'nunjucks' | 'php' | undefined;
  /** Functions whose names are resolved only in a call, so that a variable may have the same name. */
  functions?: Record<string, Callback> | undefined;
  /** In strict mode, called for what is valid but probably a mistake. */
  warn?: ((message: string) => void) | undefined;
}

interface RenderOptions {
  /** Leaves stacks unresolved, for HTML that another render will print as markup. */
  nested?: boolean | undefined;
}

/** The views in a list of folders. Files are read once: to see changes, make a new instance. */
export class Views {
  readonly #registry: FilterRegistry;
  readonly #warn: ViewsOptions['warn'];
  readonly #compilerOptions: CompilerOptions;
  readonly #finder: FileViewFinder;
  readonly #stacks: Stacks;

  constructor({ paths, strict = false, key, semantics, functions, warn }: ViewsOptions) {
    this.#warn = warn;
    this.#registry = new FilterRegistry(semantics === 'php', functions);
    this.#compilerOptions = new CompilerOptions(strict, semantics === 'php');
    this.#finder = new FileViewFinder(paths, this.#compilerOptions);
    this.#stacks = new Stacks(key || randomUUID());
  }

  /** Every location, and every namespace's folders. */
  get folders(): string[] {
    return this.#finder.folders;
  }

  exists(name: string): boolean {
    return this.first([name]) !== undefined;
  }

  /** The first of the candidates that exists. */
  first(names: readonly string[]): View | undefined {
    return this.#finder.first(names)?.view;
  }

  /** Every `.njk` file in every location and namespace, even one that an earlier folder overrides. */
  all(): View[] {
    return this.#finder.all().map(({ view }) => view);
  }

  /** Renders a view, or the first of several that exists. Rejects with a `ViewError`. */
  async render(
    name: string | readonly string[],
    data?: Data,
    environment?: ViewEnvironment,
    options?: RenderOptions,
  ): Promise<string> {
    const names = typeof name === 'string' ? [name] : name;
    const template = this.#finder.first(names);
    if (!template) throw new ViewError('VIEW_NOT_FOUND', this.#finder.explainMissing(names));
    return this.#render(template, data, environment, options);
  }

  /** Renders a file from anywhere on disk. The view's name is the file's absolute path. */
  async renderFile(path: string, data?: Data, environment?: ViewEnvironment): Promise<string> {
    const template = this.#finder.forFile(path);
    if (!template) throw new ViewError('VIEW_NOT_FOUND', `there is no file ${JSON.stringify(path)}`);
    return this.#render(template, data, environment);
  }

  /** Resolves the stacks in HTML from a `nested` render, when no outer render will print that HTML. */
  resolveStacks(html: string): string {
    return this.#stacks.resolve(html);
  }

  /** Compiles every view, and reports the errors that do not depend on data. */
  check(): ViewError[] {
    return this.#finder.all().flatMap((template) => checkTemplate(template, this.#finder, this.#registry));
  }

  /** The calls in every view that compiles, except those of Nunjucks's and this engine's own functions. */
  calls(): (CallReference & { file: string })[] {
    const builtIn = this.#registry.functionNames();
    return this.#finder.all().flatMap((template) => {
      try {
        const calls = template.load().references.filter((reference) => reference.kind === 'call');
        return calls
          .filter(({ name }) => !builtIn.includes(name))
          .map((call) => ({ ...call, file: template.view.file }));
      } catch (error) {
        if (error instanceof ViewError) return [];
        throw error;
      }
    });
  }

  /** Throws a `ViewError` if the source has a syntax error. */
  compile(source: string): void {
    compileView('(source)', () => source, this.#compilerOptions);
  }

  /** Adds a folder that is searched after the others. */
  addLocation(path: string): void {
    this.#finder.append(path);
  }

  /** Adds a folder that is searched before the others. */
  prependLocation(path: string): void {
    this.#finder.prepend(path);
  }

  /** Adds folders for names such as `shop::cart`, after any that the namespace has. */
  addNamespace(name: string, paths: Paths): void {
    this.#finder.append(paths, name);
  }

  prependNamespace(name: string, paths: Paths): void {
    this.#finder.prepend(paths, name);
  }

  replaceNamespace(name: string, paths: Paths): void {
    this.#finder.replace(paths, name);
  }

  /** Lets files with this extension be views. What the engine returns is printed as it is. */
  addEngine(extension: string, engine: Engine): void {
    this.#compilerOptions.addEngine(extension, engine);
    this.#finder.clearCache();
  }

  /** `{{ value | name(args) }}` */
  addFilter(name: string, filter: Callback): void {
    this.#registry.addFilter(name, filter);
    this.#finder.pureViews.clear();
  }

  /** `{% if value is name(args) %}` */
  addTest(name: string, test: Callback): void {
    this.#registry.addTest(name, test);
  }

  /** `{% name args %}` prints the result, escaped unless it is markup. */
  addTag(name: string, callback: Callback): void {
    this.#addTag({ typename: 'InlineTag', name, callback });
  }

  /** `{% name args %}…{% endname %}` prints the result, escaped unless it is markup. */
  addBlockTag(name: string, callback: BlockCallback): void {
    this.#addTag({ typename: 'BlockTag', name, callback });
  }

  /** `{% name args %}…{% else %}…{% endname %}` */
  addConditional(name: string, callback: Callback): void {
    this.#addTag({ typename: 'Conditional', name, callback });
  }

  #addTag(tag: CustomTag): void {
    this.#compilerOptions.addTag(tag);
    this.#finder.clearCache();
  }

  #render(template: Template, data: Data = {}, environment: ViewEnvironment = { shared: {} }, options?: RenderOptions) {
    const { strict } = this.#compilerOptions;
    const job = {
      finder: this.#finder,
      registry: this.#registry,
      stacks: this.#stacks,
      strict,
      warn: this.#warn,
      environment,
      deferred: 0,
    };
    const html = renderWithLayouts(Frame.start(job, new ViewInstance(template), data));
    return options?.nested ? html : whenReady(html, (text) => this.resolveStacks(text));
  }
}
