import type { OtherSite } from '../records/index.ts';
import { memoizeByObject } from '../support/index.ts';

/** Finds the entry whose URL is the longest prefix of another URL. Schemes and `www.` are ignored. */
export class UrlPrefixMap<T> {
  readonly #entries = new Map<string, T>();
  #maxSegments = 1;

  /** Of equal URLs, the first is kept. */
  constructor(entries: Iterable<readonly [url: string, value: T]>) {
    for (const [url, value] of entries) {
      const key = withoutScheme(url).slice(2).toLowerCase();
      if (!this.#entries.has(key)) this.#entries.set(key, value);
      this.#maxSegments = Math.max(this.#maxSegments, key.split('/').length);
    }
  }

  /** `rest` is what follows the prefix. */
  find(url: string): { value: T; rest: string } | undefined {
    const bare = withoutScheme(url);
    if (!bare.startsWith('//')) return undefined;
    const segments = bare
      .slice(2)
      .replace(/[?#].*/s, '')
      .split('/', this.#maxSegments);
    for (; segments.length > 0; segments.pop()) {
      const prefix = segments.join('/');
      const value = this.#entries.get(prefix.toLowerCase());
      if (value !== undefined) return { value, rest: bare.slice(2 + prefix.length) };
    }
    return undefined;
  }
}

export const sitesByHome = memoizeByObject(
  (sites: OtherSite[]) => new UrlPrefixMap(sites.map((site) => [site.home, site])),
);

/** Old content often links to the same site over http, or without its www. */
export function withoutScheme(url: string): string {
  return url.replace(/^(?:https?:)?\/\/(?:www\.)?/i, '//');
}
