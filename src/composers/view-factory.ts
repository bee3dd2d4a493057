import { type Awaitable, whenReady } from '../support/index.ts';
import type { Data, Markup, ViewEnvironment, Views } from '../view/index.ts';
import type { ComposerBindings } from './bindings.ts';
import { Composer, type ComposerClass } from './composer.ts';

/** A theme's views, with their composers, creators and shared data. */
export interface ViewRegistry {
  readonly views: Views;
  readonly composers: ComposerBindings;
  readonly creators: ComposerBindings;
  readonly shared: Data;
}

/** What a composer callback gets: a composer, with Laravel's `with()`. */
type CallbackComposer = Composer & {
  with(data: object): CallbackComposer;
  with(name: string, value: unknown): CallbackComposer;
};

/** Returns data for a view, like a composer's `with()`, or gives it to `view.with()`. */
type ComposerCallback =
  ((view: CallbackComposer) => Awaitable<object | undefined>) | ((view: CallbackComposer) => void);

type Names = string | readonly string[];

/** A view and its data, yet to be rendered. A route can return one. */
export class PendingView {
  readonly #data: Data;
  readonly #render: (data: Data) => Promise<string>;

  constructor(data: object, render: (data: Data) => Promise<string>) {
    this.#data = { ...data };
    this.#render = render;
  }

  with(data: object): this;
  with(name: string, value: unknown): this;
  with(nameOrData: string | object, value?: unknown): this {
    Object.assign(this.#data, typeof nameOrData === 'string' ? { [nameOrData]: value } : nameOrData);
    return this;
  }

  render(): Promise<string> {
    return this.#render(this.#data);
  }

  /** The rendered view as an HTML response, with a status or headers of your own. */
  async toResponse(init: ResponseInit = {}): Promise<Response> {
    const response = new Response(await this.render(), init);
    if (!new Headers(init.headers).has('content-type'))
      response.headers.set('content-type', 'text/html; charset=utf-8');
    return response;
  }
}

/**
 * Finds, renders and extends views.
 *
 * @example
 * ```ts
 * import type { ViewFactory } from 'wp-node';
 *
 * export function extendViews(views: ViewFactory): void {
 *   views.share('currency', 'EUR');
 *   views.composer('partials.footer', () => ({ year: new Date().getFullYear() }));
 * }
 * ```
 */
export class ViewFactory {
  readonly #registry: ViewRegistry;
  readonly #views: Views;
  readonly #environment: () => Awaitable<ViewEnvironment>;

  constructor(registry: ViewRegistry, environment: () => Awaitable<ViewEnvironment>) {
    this.#registry = registry;
    this.#views = registry.views;
    this.#environment = environment;
  }

  make(name: string, data: object = {}): PendingView {
    return this.first([name], data);
  }

  /** The first of these views that exists. */
  first(names: readonly string[], data: object = {}): PendingView {
    return new PendingView(data, async (allData) => {
      const environment = await this.#environment();
      const html = await this.#views.render(names, allData, environment);
      return environment.finish && html.includes('</body>') ? environment.finish(html) : html;
    });
  }

  /** A file outside the view folders. Never pass it a visitor's text. */
  file(path: string, data: object = {}): PendingView {
    return new PendingView(data, async (allData) => this.#views.renderFile(path, allData, await this.#environment()));
  }

  exists(name: string): boolean {
    return this.#views.exists(name);
  }

  async renderWhen(condition: unknown, name: string, data: object = {}): Promise<string> {
    return condition ? this.make(name, data).render() : '';
  }

  /** Renders a view for each item, with the variables `as` and `key`. With no items, renders the `empty` view. */
  async renderEach(name: string, items: Iterable<unknown> | object, as: string, empty?: string): Promise<string> {
    const entries =
      items instanceof Map ? [...items] : Symbol.iterator in items ? [...[...items].entries()] : Object.entries(items);
    if (entries.length === 0) return this.renderWhen(empty, empty ?? '');
    return (await Promise.all(entries.map(([key, item]) => this.make(name, { key, [as]: item }).render()))).join('');
  }

  /** Shares a variable or a function with every view. All requests see the same value, so call this in `boot`. */
  share(data: object): void;
  share(name: string, value: unknown): void;
  share(nameOrData: string | object, value?: unknown): void {
    Object.assign(this.#registry.shared, typeof nameOrData === 'string' ? { [nameOrData]: value } : nameOrData);
  }

  /** Binds a composer, or a callback that gives data, to views. `*` is a wildcard. */
  composer(views: Names, composer: ComposerClass | ComposerCallback): void {
    bind(this.#registry.composers, views, composer);
  }

  /** Like `composer`, but runs first. Composers see its data in `this.data`, and only `override()` replaces it. */
  creator(views: Names, creator: ComposerClass | ComposerCallback): void {
    bind(this.#registry.creators, views, creator);
  }

  /** Adds a folder to look in after the others, such as a parent theme's. */
  addLocation(folder: string): void {
    this.#views.addLocation(folder);
  }

  /** Adds a folder to look in before the others. */
  prependLocation(folder: string): void {
    this.#views.prependLocation(folder);
  }

  /** Makes `name::view` find views in these folders, after the namespace's existing folders. */
  addNamespace(name: string, folders: Names): void {
    this.#views.addNamespace(name, [folders].flat());
  }

  prependNamespace(name: string, folders: Names): void {
    this.#views.prependNamespace(name, [folders].flat());
  }

  replaceNamespace(name: string, folders: Names): void {
    this.#views.replaceNamespace(name, [folders].flat());
  }

  /** Renders files with this extension, such as `md`, with your own function. Its result is not escaped. */
  engine(extension: string, render: (file: string, data: Data) => Awaitable<string>): void {
    this.#views.addEngine(extension, render);
  }

  /** `{{ value | name(args) }}` */
  filter(name: string, filter: (...args: never[]) => unknown): void {
    this.#views.addFilter(name, filter as never);
  }

  /** `{% if value is name(args) %}` */
  test(name: string, test: (...args: never[]) => unknown): void {
    this.#views.addTest(name, test as never);
  }

  /** `{% name args %}` */
  tag(name: string, print: (...args: never[]) => unknown): void {
    this.#views.addTag(name, print as never);
  }

  /** `{% name args %}body{% endname %}` */
  blockTag(name: string, print: (body: Markup, ...args: never[]) => unknown): void {
    this.#views.addBlockTag(name, print as never);
  }

  /** `{% name args %}…{% else %}…{% endname %}` */
  conditional(name: string, condition: (...args: never[]) => unknown): void {
    this.#views.addConditional(name, condition as never);
  }
}

function bind(bindings: ComposerBindings, views: Names, composer: ComposerClass | ComposerCallback): void {
  if (composer.prototype instanceof Composer) {
    bindings.add(composer.name, composer as ComposerClass, views);
    return;
  }
  class Callback extends Composer {
    #given: Data | undefined;

    override with(nameOrData?: string | object, value?: unknown) {
      if (this.#given) {
        Object.assign(this.#given, typeof nameOrData === 'string' ? { [nameOrData]: value } : nameOrData);
        return this;
      }
      this.#given = {};
      const result: unknown = (composer as ComposerCallback)(this as unknown as CallbackComposer);
      return whenReady(result, (returned) => {
        if (returned === this || returned === undefined || returned === null) return this.#given;
        // `compose()` explains a result of the wrong type.
        return typeof returned === 'object' && !Array.isArray(returned)
          ? { ...this.#given, ...returned }
          : (returned as object);
      });
    }
  }
  bindings.add(composer.name || `callback for ${[views].flat().join(', ')}`, Callback, views);
}
