import type { Facade, Post } from '../facade/index.ts';
import type { Awaitable } from '../support/index.ts';
import type { Data, View } from '../view/index.ts';
import type { ThemeApp } from './theme-app.ts';
import type { ComposerCache } from './theme-cache.ts';
import type { ThemeRequest } from './theme-request.ts';

type Computed<T> = T | ((this: Composer, composer: Composer) => Awaitable<T>);

/**
 * How a composer's `with()`, or a `{% cache %}` fragment, is cached.
 *
 * @example
 * ```ts
 * import { type Cacheable, Composer } from 'wp-node';
 *
 * export default class Sidebar extends Composer {
 *   static cache: Cacheable = { ttl: 3600, tags: ['sidebar'], key: 'site' };
 *
 *   async with() {
 *     return { recent: await this.wp.get_posts({ numberposts: 5 }) };
 *   }
 * }
 * ```
 */
export interface Cacheable {
  /** Seconds. An entry expires no later than the WordPress data that it read, which is also the default. */
  ttl?: number;
  /** Extra cache tags. The entry also has the composer's tag, and the tags of the data that it reads. */
  tags?: Computed<readonly string[]>;
  /** Replaces the default of one entry for each queried object. A fixed key gives one entry for the whole site. */
  key?: Computed<string | number>;
}

/**
 * The argument of a composer's constructor. A subclass must pass it to `super`.
 *
 * @example
 * ```ts
 * import { Composer, type ComposerContext } from 'wp-node';
 *
 * export default class Search extends Composer {
 *   term: string;
 *
 *   constructor(context: ComposerContext) {
 *     super(context);
 *     this.term = context.request.query('s') ?? '';
 *   }
 * }
 * ```
 */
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
 * Provides data to views. A new instance is created each time a bound view renders.
 * Its public fields and methods become variables. A method runs only if the view uses it.
 *
 * @example
 * ```ts
 * import { Composer } from 'wp-node';
 *
 * export default class RecentPosts extends Composer {
 *   static views = ['partials.sidebar'];
 *
 *   async with() {
 *     return { recent: await this.wp.get_posts({ numberposts: 5 }) };
 *   }
 * }
 * ```
 */
export class Composer {
  /** The views to bind to, with `*` as a wildcard. By default, the file's path determines the view. */
  static views?: string | readonly string[];
  /** `true` or options cache `with()`. `false` keeps every page that uses the composer out of the page cache. */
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

  /** The data that the view was passed or has inherited. `post` is missing on a page without posts. */
  get data(): Readonly<Data & { post: Post | (Post & Data) }> {
    return this.#context.data as Data & { post: Post };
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

  /** Default data for the view. A passed or inherited variable of the same name takes priority. */
  with(): Awaitable<object | undefined> {
    return undefined;
  }

  /** Data that takes priority over passed and inherited variables. Never cached. */
  override(): Awaitable<object | undefined> {
    return undefined;
  }
}
