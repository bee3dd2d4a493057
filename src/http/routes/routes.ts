import type { PendingView, ThemeApp } from '../../composers/index.ts';
import type { Facade, Post, Term } from '../../facade/index.ts';
import type { Awaitable } from '../../support/index.ts';
import type { Markup } from '../../view/index.ts';

export interface MiddlewareContext {
  readonly request: Request;
  /** The path below the site's home, decoded. */
  readonly path: string;
  /** Lets middleware pass data to later middleware and to the handler. */
  readonly state: Record<string, unknown>;
}

export interface RouteContext extends MiddlewareContext {
  readonly params: Readonly<Record<string, string | undefined>>;
  /** The posts and terms of the bound parameters. The last one is the queried object. */
  readonly bound: Readonly<Record<string, Post | Term | undefined>>;
  readonly wp: Facade;
  readonly app: ThemeApp;
}

/**
 * Handles a route. A view or markup is sent as HTML, a string as text, and any other object as JSON.
 * `null` or `undefined` gives the theme's 404 page.
 *
 * @example
 * ```ts
 * import type { RouteHandler } from 'wp-node';
 *
 * const latest: RouteHandler = async ({ app, wp }) =>
 *   app.views.make('latest', { posts: await wp.get_posts({ numberposts: 3 }) });
 * ```
 */
export type RouteHandler = (
  context: RouteContext,
) => Awaitable<Response | PendingView | Markup | string | object | null | undefined>;

/**
 * Wraps request handling. It returns its own response, or the one from `next()`, which it may change.
 *
 * @example
 * ```ts
 * import type { Middleware } from 'wp-node';
 *
 * const noIndex: Middleware = async (_context, next) => {
 *   const response = await next();
 *   response.headers.set('x-robots-tag', 'noindex');
 *   return response;
 * };
 * ```
 */
export type Middleware = (context: MiddlewareContext, next: () => Promise<Response>) => Awaitable<Response>;

/** Binds a parameter to a post of a post type, or to a term of a taxonomy. The default is to match by slug. */
export type RouteBinding = ({ type: string } | { taxonomy: string }) & { by?: 'slug' | 'id' };

interface GroupOptions {
  prefix?: string;
  /** Such as `shop.example.com`, or `:tenant.example.com` for a parameter. */
  host?: string;
  /** A prefix for the names of the group's routes. */
  name?: string;
  middleware?: Middleware[];
}

export interface RouteDefinition extends Required<Omit<GroupOptions, 'prefix'>> {
  methods: string[];
  path: string;
  handler: RouteHandler;
  isNamed: boolean;
  bindings: Record<string, RouteBinding>;
}

/** The routes and global middleware that a theme has declared. */
export interface RouteTable {
  routes: RouteDefinition[];
  middleware: Middleware[];
}

export class Route {
  readonly #definition: RouteDefinition;

  constructor(definition: RouteDefinition) {
    this.#definition = definition;
  }

  /** Names the route, for `route()`. */
  name(name: string): this {
    this.#definition.name += name;
    this.#definition.isNamed = true;
    return this;
  }

  middleware(...middleware: Middleware[]): this {
    this.#definition.middleware.push(...middleware);
    return this;
  }

  /** Looks a parameter up in WordPress. If nothing is found, the response is the theme's 404 page. */
  bind(parameter: string, binding: RouteBinding): this {
    const { path, bindings } = this.#definition;
    if (!new RegExp(`:${parameter}\\b`).test(path))
      throw new TypeError(`The route ${path} has no parameter :${parameter} to bind.`);
    bindings[parameter] = binding;
    return this;
  }
}

/** The theme's routes, which take priority over WordPress's URLs. A path looks like `/books/:id{[0-9]+}/:part?`. */
export class Routes {
  readonly #table: RouteTable;
  readonly #group: Required<GroupOptions> | undefined;

  constructor(table: RouteTable, group?: Required<GroupOptions>) {
    this.#table = table;
    this.#group = group;
  }

  get(path: string, handler: RouteHandler): Route {
    return this.on('GET', path, handler);
  }

  post(path: string, handler: RouteHandler): Route {
    return this.on('POST', path, handler);
  }

  put(path: string, handler: RouteHandler): Route {
    return this.on('PUT', path, handler);
  }

  patch(path: string, handler: RouteHandler): Route {
    return this.on('PATCH', path, handler);
  }

  delete(path: string, handler: RouteHandler): Route {
    return this.on('DELETE', path, handler);
  }

  /** Adds a route for any method or methods, such as `['GET', 'POST']`, `'OPTIONS'` or `'ALL'`. */
  on(methods: string | string[], path: string, handler: RouteHandler): Route {
    const { prefix = '', host = '', name = '', middleware = [] } = this.#group ?? {};
    const definition: RouteDefinition = {
      host,
      name,
      handler,
      middleware: [...middleware],
      isNamed: false,
      bindings: {},
      methods: [methods].flat().map((method) => method.toUpperCase()),
      path: joinPaths(prefix, path),
    };
    this.#table.routes.push(definition);
    return new Route(definition);
  }

  group(options: GroupOptions, declare: (routes: Routes) => void): void {
    const outer = this.#group;
    const group = {
      prefix: joinPaths(outer?.prefix ?? '', options.prefix ?? ''),
      host: options.host ?? outer?.host ?? '',
      name: (outer?.name ?? '') + (options.name ?? ''),
      middleware: [...(outer?.middleware ?? []), ...(options.middleware ?? [])],
    };
    declare(new Routes(this.#table, group));
  }

  /** Adds middleware around routes, static files and pages, cached or not. In a group, only around the later routes. */
  use(...middleware: Middleware[]): void {
    (this.#group ?? this.#table).middleware.push(...middleware);
  }
}

function joinPaths(...paths: string[]): string {
  return `/${paths
    .map((path) => path.replace(/^\/|\/$/g, ''))
    .filter(Boolean)
    .join('/')}`;
}
