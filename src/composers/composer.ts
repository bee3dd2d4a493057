import type { Facade } from '../facade/index.ts';
import type { Awaitable } from '../support/index.ts';
import type { Data, View } from '../view/index.ts';
import type { ThemeApp } from './theme-app.ts';
import type { ComposerCache } from './theme-cache.ts';
import type { ThemeRequest } from './theme-request.ts';

type Computed<T> = T | ((this: Composer, composer: Composer) => Awaitable<T>);

/** How a composer's `with()`, or a `{% cache %}` fragment, is cached. */
export interface Cacheable {
  /** Seconds. An entry never outlives the WordPress data that it read; without a `ttl` it lives as long. */
  ttl?: number;
  /** Tags to purge it by, beside those of the composer and of whatever it reads. */
  tags?: Computed<readonly string[]>;
  /** Replaces the usual one entry for each queried object: a fixed key gives one for the whole site. */
  key?: Computed<string | number>;
}

export interface ComposerContext {
  readonly wp: Facade;
  readonly data: Readonly<Data>;
  readonly view: View;
  readonly request: ThemeRequest;
  readonly cache: ComposerCache;
  readonly app: ThemeApp;
}

export type ComposerClass = (new (context: ComposerContext) => Composer) & Pick<typeof Composer, 'views' | 'cache'>;

/**
 * Gives data to views. A new one is made each time a view that it is bound to renders.
 * Its public fields and methods become variables; a method runs only if the view uses it.
 */
export class Composer {
  /** The views that it serves, with `*` as a wildcard. Without this, the one that its file's path names. */
  static views?: string | readonly string[];
  /** True or options cache `with()`. False keeps every page that uses the composer out of the page cache. */
  static cache?: boolean | Cacheable;

  readonly #context: ComposerContext;

  constructor(context: ComposerContext) {
    if (!context) throw new TypeError(`${new.target.name}'s constructor must pass its argument on: super(context).`);
    this.#context = context;
  }

  /** WordPress's template tags. The current post is the view's. */
  get wp(): Facade {
    return this.#context.wp;
  }

  /** The data that the view was passed or has inherited. */
  get data(): Readonly<Data> {
    return this.#context.data;
  }

  /** The view that is about to render. */
  get view(): View {
    return this.#context.view;
  }

  /** The visitor's request. */
  get request(): ThemeRequest {
    return this.#context.request;
  }

  /** The theme's services, views, assets and routes. */
  get app(): ThemeApp {
    return this.#context.app;
  }

  /** Caches values of your own. */
  get cache(): ComposerCache {
    return this.#context.cache;
  }

  /** Data for the view, unless it was passed or has inherited the same name. */
  with(): Awaitable<object | undefined> {
    return undefined;
  }

  /** Data for the view, whatever it was passed. Never cached. */
  override(): Awaitable<object | undefined> {
    return undefined;
  }
}
