import type { IncomingMessage, ServerResponse } from 'node:http';
import { preferredEncoding } from '../../assets/index.ts';
import { splitTrackingParams, withoutPrefix } from '../../query/index.ts';
import { LOOP_DETECTION_HEADER } from '../../rest/index.ts';
import { MAX_URL_LENGTH, type RouterOptions } from '../router.ts';
import { SECURITY_HEADERS } from '../security-headers.ts';
import { isDirectNavigation } from './direct-navigation.ts';
import type { FreshCacheHit } from './page-cache.ts';
import { serverTiming, toPageResponse } from './page-response.ts';
import { PreserializedResponse } from './preserialized-response.ts';

/** Handles a request if it can, and returns whether it did. */
export type FastPath = (request: IncomingMessage, response: ServerResponse) => boolean;

interface RecentPage {
  page: FreshCacheHit;
  /** By encoding, and by whether the request is direct. */
  responses: Map<string, PreserializedResponse>;
}

/** Responses are reused only briefly, because their headers contain the seconds until the page expires. */
const RECENT_MILLISECONDS = 1000;
const MAX_RECENT_PAGES = 1000;

/**
 * Sends a cached page as the router would, but without creating a Request and a Response, which are most of the cost.
 * Only the router fills the page cache, so a cached URL never belongs to a static file, a route or a preview.
 */
export function createFastPath(options: RouterOptions): FastPath {
  const { passwordCookies, routeTable, counters, cdnIsPurged, log, earlyHints } = options;
  // Middleware, host routes and debug logging must see every request.
  if (routeTable.middleware.length > 0 || routeTable.routes.some(({ host }) => host) || log.isLevelEnabled('debug')) {
    return () => false;
  }
  const find = createPageFinder(options);

  return (request, response) => {
    const { method, url = '', headers } = request;
    const isEligible =
      method === 'GET' && headers[LOOP_DETECTION_HEADER] === undefined && !passwordCookies.hasAny(headers.cookie);
    const recent = isEligible && find(url);
    if (!recent) {
      earlyHints.send(request, response);
      return false;
    }

    const { page, responses } = recent;
    const encoding = preferredEncoding(headers['accept-encoding'] ?? '');
    const ifNoneMatch = headers['if-none-match'];
    const isDirect = isDirectNavigation((name) => headers[name]);
    const variant = isDirect ? `${encoding} direct` : encoding;
    let reusable = ifNoneMatch ? undefined : responses.get(variant);
    if (!reusable) {
      const lookup = { page: page.entry.value, dependencies: page.entry, outcome: 'hit' } as const;
      const pageResponse = toPageResponse(lookup, { encoding, ifNoneMatch, tracking: '', isDirect }, cdnIsPurged);
      const allHeaders = { 'server-timing': serverTiming('0.0', 'hit'), ...SECURITY_HEADERS, ...pageResponse.headers };
      reusable = new PreserializedResponse({ ...pageResponse, headers: allHeaders });
      if (!ifNoneMatch) responses.set(variant, reusable);
    }
    page.countView();
    counters.page_hits_total += 1;
    reusable.sendTo(response);
    return true;
  };
}

/** Returns a function that finds the fresh page for a URL. Results are memoized for a second, or until a purge. */
function createPageFinder({ pages, prefix }: RouterOptions): (url: string) => RecentPage | undefined {
  const recentPages = new Map<string, RecentPage>();
  let [expires, purgeCount] = [0, 0];
  return (url) => {
    const now = Date.now();
    if (now >= expires || purgeCount !== pages.purgeCount || recentPages.size >= MAX_RECENT_PAGES) {
      recentPages.clear();
      [expires, purgeCount] = [now + RECENT_MILLISECONDS, pages.purgeCount];
    }
    const recent = recentPages.get(url);
    if (recent && recent.page.entry.expires > now) return recent;

    const [path = ''] = url.split('?', 1);
    const { url: requestUrl } = splitTrackingParams(withoutPrefix(path, prefix), url.slice(path.length));
    const page = url.length < MAX_URL_LENGTH / 2 ? pages.fresh(requestUrl) : undefined;
    // A redirect cannot be reused, because it forwards each request's tracking parameters.
    if (!page || page.entry.value.location) return undefined;
    return recentPages.set(url, { page, responses: new Map() }).get(url);
  };
}
