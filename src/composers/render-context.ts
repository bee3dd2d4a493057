import {
  type Facade,
  isTemplateTag,
  localizeSearchForm,
  type PageContext,
  TEMPLATE_TAG_NAMES,
  TEMPLATE_TAGS,
} from '../facade/index.ts';
import { withImageLoading } from '../html/index.ts';
import { type Awaitable, whenReady } from '../support/index.ts';
import {
  type ComposedData,
  type Data,
  type Fragment,
  type Html,
  markup,
  type Scope,
  type View,
  type ViewEnvironment,
} from '../view/index.ts';
import { PhpError } from '../wordpress/index.ts';
import { compose } from './compose.ts';
import { withFooterAssets } from './enqueued-assets.ts';
import { renderFragment } from './fragments.ts';
import { mayReuseViews, reuseView } from './reuse-view.ts';
import type { ThemeApp } from './theme-app.ts';
import { ThemeRequest } from './theme-request.ts';
import { resolvePostVariable } from './track-variable-reads.ts';
import { ViewFactory, type ViewRegistry } from './view-factory.ts';

/** Times the steps of a render. `start` returns a function to call when the step ends, with an optional note. */
export interface Profiler {
  start(kind: 'view' | 'composer', name: string): (note?: string) => void;
}

interface RenderContextOptions {
  registry: ViewRegistry;
  app: Omit<ThemeApp, 'views'>;
  /** Undefined when views are used without WordPress. */
  page?: PageContext;
  headers?: () => Headers;
  profiler?: Profiler;
}

/** These are common names for variables, so `{% if checked %}` must not find the template tag. */
const CALL_ONLY_TAGS = ['checked', 'selected', 'disabled', 'php', 'menu_tree'];
const GLOBAL_TAGS = new Map([...TEMPLATE_TAGS].filter(([name]) => !CALL_ONLY_TAGS.includes(name)));
/** Lets the search form's own view call `get_search_form()` for WordPress's markup. */
const IN_SEARCH_FORM = '__in_search_form';

/** Connects the view engine to one request's composers and template tags. */
export class RenderContext implements ViewEnvironment {
  readonly shared: Data;
  readonly profiler: Profiler | undefined;
  readonly onRender: ViewEnvironment['onRender'];
  readonly fragment: ViewEnvironment['fragment'];
  readonly reuse: ViewEnvironment['reuse'];
  readonly #options: RenderContextOptions;
  readonly #facades = new Map<unknown, Facade>();
  #app: ThemeApp | undefined;

  constructor(options: RenderContextOptions) {
    const { page, profiler, registry } = options;
    this.#options = options;
    this.profiler = profiler;
    // Not a spread: on Node 20, adding to a spread copy is slow, and this runs for every request.
    this.shared = page ? Object.assign({}, registry.shared, loopVariables(page)) : registry.shared;
    this.onRender = profiler && ((view) => profiler.start('view', view.name));
    this.fragment = page && ((fragment: Fragment) => renderFragment(page, fragment));
    this.reuse = page && !profiler && mayReuseViews(page) ? (include) => reuseView(registry, page, include) : undefined;
  }

  get hasPage(): boolean {
    return this.#options.page !== undefined;
  }

  get page(): PageContext {
    if (this.#options.page) return this.#options.page;
    throw new Error('There is no WordPress here, so template tags, the request and the cache cannot be used.');
  }

  get request(): ThemeRequest {
    return new ThemeRequest(this.page, this.#options.headers ?? (() => new Headers()));
  }

  /** The theme's app, whose views render within this request. */
  get app(): ThemeApp {
    this.#app ??= { ...this.#options.app, views: new ViewFactory(this.#options.registry, () => this) };
    return this.#app;
  }

  compose(view: View, scope: Scope): Awaitable<ComposedData | undefined> {
    const { registry } = this.#options;
    const [creators, composers] = [registry.creators.of(view.name), registry.composers.of(view.name)];
    if (creators.length + composers.length === 0) return undefined;
    return resolvePostVariable(scope, (post) => {
      const request = { context: this, view, scope, post };
      if (creators.length === 0) return compose(composers, request);
      return whenReady(compose(creators, request), (created) =>
        whenReady(compose(composers, { ...request, scope: overlay(scope, created) }), (composed) => ({
          defaults: { ...composed.defaults, ...created.defaults },
          overrides: { ...created.overrides, ...composed.overrides },
        })),
      );
    });
  }

  global(name: string, scope: Scope): unknown {
    if (name === 'request') return this.request;
    if (name === 'services') return this.#options.app.services;
    const tag = GLOBAL_TAGS.get(name);
    if (!tag || !this.hasPage) return undefined;
    if (name === 'get_search_form' && !scope.peek(IN_SEARCH_FORM)) return (args?: object) => this.#searchForm(args);
    if (name === 'setup_postdata')
      throw new TypeError('In a view, write {% set post = … %} in place of setup_postdata().');
    if (name === 'the_post') throw new TypeError('A view has no cursor to move. Write {% for post in posts %}.');
    return resolvePostVariable(scope, (post) => tag.bind(this.#facadeFor(post)));
  }

  /** A view calls an allowed PHP function by its own name. */
  callUndefined(name: string, args: unknown[], scope: Scope, notDefined: (hint: string) => Error): unknown {
    if (!this.hasPage) throw notDefined('');
    return resolvePostVariable(scope, (post) => {
      const facade = this.#facadeFor(post);
      if (isTemplateTag(name)) return (facade[name] as (...args: unknown[]) => unknown)(...args);
      if (!this.page.source.php) throw notDefined('. A PHP function needs the wp-node plugin');
      return facade.php(name, ...args).catch((error) => {
        throw error instanceof PhpError && error.isUndefined ? notDefined(' in the theme or in WordPress') : error;
      });
    });
  }

  finish(html: string): string {
    const assets = this.#options.page?.wordpress.cache.collector?.attachments;
    return withImageLoading(assets ? withFooterAssets(html, assets) : html);
  }

  names(): string[] {
    return ['request', 'services', ...TEMPLATE_TAG_NAMES];
  }

  #searchForm(args: object | undefined): Awaitable<Html> {
    const html = this.page.renderView('forms/search', { args, [IN_SEARCH_FORM]: true });
    const { context } = this.page.site;
    return (
      html?.then((form) => markup(localizeSearchForm(form, context))) ??
      this.#facadeFor(undefined).get_search_form(args)
    );
  }

  #facadeFor(post: unknown): Facade {
    const known = this.#facades.get(post);
    if (known) return known;
    const facade = this.page.facade(post);
    this.#facades.set(post, facade);
    return facade;
  }
}

function loopVariables({ posts, query }: PageContext): Data {
  const wp_query = { found_posts: query.found, max_num_pages: query.pages, post_count: posts.length, posts };
  return { posts: [...posts], post: posts[0], wp_query };
}

/** The scope with the creators' data applied. */
function overlay(scope: Scope, { defaults, overrides }: ComposedData): Scope {
  const read = (method: 'get' | 'peek') => (name: string) =>
    Object.hasOwn(overrides, name)
      ? overrides[name]
      : (scope[method](name) ?? (Object.hasOwn(defaults, name) ? defaults[name] : undefined));
  const names = () => [...new Set([...scope.names(), ...Object.keys({ ...defaults, ...overrides })])];
  return { get: read('get'), peek: read('peek'), names };
}
