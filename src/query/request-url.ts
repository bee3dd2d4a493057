import { percentDecode } from '../support/index.ts';

/** An address below the home. `search` is empty or begins with `?`. */
export interface RequestUrl {
  path: string;
  search: string;
}

const TRACKING = /^(?:utm_[^=]*|fbclid|gclid|gbraid|wbraid|dclid|msclkid|mc_[ce]id)(?:=|$)/i;

/** Sets aside the parameters that only tell analytics where a visitor came from. No page is made with them. */
export function splitTrackingParams(path: string, search: string): { address: RequestUrl; tracking: string } {
  if (search === '') return { address: { path, search }, tracking: '' };
  const pairs = search.slice(1).split('&').filter(Boolean);
  const kept = pairs.filter((pair) => !TRACKING.test(pair)).join('&');
  return {
    address: { path, search: kept && `?${kept}` },
    tracking: pairs.filter((pair) => TRACKING.test(pair)).join('&'),
  };
}

/** A path below the site's home. A proxy may or may not have taken the prefix off already. */
export function withoutPrefix(path: string, prefix: string): string {
  return prefix && `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) || '/' : path;
}

/** The same however the path is encoded, and with or without its last slash. */
export function cacheTagForPath(pathAndSearch: string): string {
  return `path:${percentDecode(pathAndSearch).replace(/(?<=.)\/(?=\?|$)/, '')}`;
}

export function cacheTagsForUrl({ path, search }: RequestUrl): string[] {
  return search ? [cacheTagForPath(path), cacheTagForPath(path + search)] : [cacheTagForPath(path)];
}
