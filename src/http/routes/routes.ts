import type { PendingView, ThemeApp } from '../../composers/index.ts';
import type { Facade, Post, Term } from '../../facade/index.ts';
import type { Awaitable } from '../../support/index.ts';
import type { Markup } from '../../view/index.ts';

export interface MiddlewareContext {
  readonly request: Request;
  /** The path below the site's home, decoded. */
  readonly path: string;
  /** For middleware to pass things on to what follows it. */
  readonly state: Record<string, unknown>;
}

export interface RouteContext extends MiddlewareContext {
  readonly params: Readonly<Record<string, string | undefined>>;
  /** What the bound parameters found. The last is the queried object. */
  readonly bound: Readonly<Record<string, Post | Term | undefined>>;
  readonly wp: Facade;
  readonly app: ThemeApp;
}

/** A view or markup is sent as HTML, a string as text, any other object as JSON, and nothing as the theme's 404. */
export type RouteHandler = (
  context: RouteContext,
) => Awaitable<Response | PendingView | Markup | string | object | null | undefined>;

/** Returns its own response, or that of `next()`, which it may change. */
export type Middleware = (context: MiddlewareContext, next: () => Promise<Response>) => Awaitable<Response>;

/** What a parameter stands for: a post of a type, or a term of a taxonomy, by its slug unless by its id. */
export type RouteBinding = ({ type: string } | { taxonomy: string }) & { by?: 'slug' | 'id' };

interface GroupOptions {
  prefix?: string;
  /** Such as `shop.example.com`, or `:tenant.example.com` for a parameter. */
  host?: string;
  /** Goes before the names of its routes. */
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

/** All that a theme has declared. */
export interface RouteTable {
  routes: RouteDefinition[];
  middleware: Middleware[];
}

export class Route {
  readonly #definition: RouteDefinition;

  constructor(definition: RouteDefinition) {
    this.#definition = definition;
  }

  /** Names it, for `route()`. */
  name(name: string): this {
    this.#definition.name += name;
    this.#definition.isNamed = true;
    return this;
  }

  middleware(...middleware: Middleware[]): this {
    this.#definition.middleware.push(...middleware);
    return this;
  }

  /** Looks a parameter up in WordPress. If nothing is found, the answer is the theme's 404. */
  bind(parameter: string, binding: RouteBinding): this {
    const { path, bindings } = this.#definition;
    if (!new RegExp(`:${parameter}\\b`).test(path))
      throw new TypeError(`The route ${path} has no parameter :${parameter} to bind.`);
    bindings[parameter] = binding;
    return this;
  }
}

/** Addresses of the theme's own, which come before WordPress's. Paths are as in `/books/:id{[0-9]+}/:part?`. */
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

  /** Any other method or several, such as `['GET', 'POST']`, `'OPTIONS'` or `'ALL'`. */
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

  /** Wraps routes, static files and WordPress's pages, cached or not. Within a group, the routes that follow. */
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
