import { addQueryParam } from '../support/index.ts';
import type { Site } from './site.ts';

/** Identifies the context that a page was made in: what a plugin has decided by the URL, usually the language. */
export interface ContextLocator {
  key: string;
  /** Paths below the home that may have this context, best first. */
  addresses: string[];
}

export type LinkKind = 'home' | 'archive' | 'search' | 'feed';

/** A context's links. All URLs are the frontend's. */
export interface SiteContext {
  /** The path below the home whose visits answer this context's lookups. */
  address: string;
  /** `home_url('/')` and `home_url()`. */
  home: string;
  root: string;
  /** For each kind of link, what comes before its usual path, and the parameters that it gains. */
  links: Record<LinkKind, { base: string; query: string }>;
  /** By post type. */
  archives: Record<string, string>;
  searchForm: { action: string; hiddenFields: [name: string, value: string][] };
  /** The home pages of the site's languages. */
  alternates: { hreflang: string; url: string }[];
}

/** The frontend's URL for a path below the home, in the site's context. */
export function linkInContext({ urls, context }: Site, kind: LinkKind, path: string): string {
  const { base = urls.frontend, query } = context?.links[kind] ?? {};
  const url = `${base}/${path.replace(/^[/\\]+/, '')}`;
  return query ? addQueryParam(url, query) : url;
}
