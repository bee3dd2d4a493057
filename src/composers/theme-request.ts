import { parse } from 'hono/utils/cookie';
import type { PageContext } from '../facade/index.ts';

/** The visitor's request. What a page reads here decides how widely it can be cached. */
export class ThemeRequest {
  readonly #page: PageContext;
  readonly #headers: () => Headers;

  constructor(page: PageContext, headers: () => Headers) {
    this.#page = page;
    this.#headers = headers;
  }

  /** The path below the site's home. */
  get path(): string {
    return this.#page.url.path;
  }

  /** A parameter of the query string. Tracking parameters, such as `utm_source`, are never there. */
  query(name: string): string | undefined {
    return new URLSearchParams(this.#page.url.search).get(name) ?? undefined;
  }

  /** A request header. A page that reads one is made for this visitor alone, and not cached. */
  header(name: string): string | undefined {
    this.#page.markPrivate();
    return this.#headers().get(name) ?? undefined;
  }

  /** A cookie. A page that reads one is made for this visitor alone, and not cached. */
  cookie(name: string): string | undefined {
    return parse(this.header('cookie') ?? '', name)[name];
  }
}
