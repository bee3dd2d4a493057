import type { PageContext } from '../facade/index.ts';
import { cookieValueName, requestValue } from '../support/index.ts';

/** The visitor's request. What a page reads from it determines whether the page can be cached. */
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

  /** A query string parameter. Tracking parameters, such as `utm_source`, have been removed. */
  query(name: string): string | undefined {
    return new URLSearchParams(this.#page.url.search).get(name) ?? undefined;
  }

  /** A request header. Reading one makes the page private, so it is not cached. */
  header(name: string): string | undefined {
    return this.#read(name);
  }

  /** A cookie. Reading one makes the page private, so it is not cached. */
  cookie(name: string): string | undefined {
    return this.#read(cookieValueName(name));
  }

  #read(name: string): string | undefined {
    this.#page.markPrivate();
    const value = requestValue(this.#headers(), name);
    if (value !== undefined) this.#page.visitorData.set(name, value);
    return value;
  }
}
