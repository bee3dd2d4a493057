import { percentDecode } from '../support/index.ts';

/** A URL relative to the home. `search` is empty or begins with `?`. */
export interface RequestUrl {
  path: string;
  search: string;
}

const TRACKING = /^(?:utm_[^=]*|fbclid|gclid|gbraid|wbraid|dclid|msclkid|mc_[ce]id)(?:=|$)/i;

/** Separates the analytics parameters from a URL. They never affect the page. */
export function splitTrackingParams(path: string, search: string): { url: RequestUrl; tracking: string } {
  if (search === '') return { url: { path, search }, tracking: '' };
  const pairs = search.slice(1).split('&').filter(Boolean);
  const kept = pairs.filter((pair) => !TRACKING.test(pair)).join('&');
  return {
    url: { path, search: kept && `?${kept}` },
    tracking: pairs.filter((pair) => TRACKING.test(pair)).join('&'),
  };
}

/** A path below the site's home. A proxy may have removed the prefix already. */
export function withoutPrefix(path: string, prefix: string): string {
  return prefix && `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || '/' : path;
}

/** The tag is the same for any encoding of the path, with or without a trailing slash. */
export function cacheTagForPath(pathAndSearch: string): string {
  return `path:${percentDecode(pathAndSearch).replace(/(?<=.)\/(?=\?|$)/, '')}`;
}

export function cacheTagsForUrl({ path, search }: RequestUrl): string[] {
  return search ? [cacheTagForPath(path), cacheTagForPath(path + search)] : [cacheTagForPath(path)];
}
