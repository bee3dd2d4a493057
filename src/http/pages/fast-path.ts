import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Encoding, preferredEncoding } from '../../assets/index.ts';
import { splitTrackingParams, withoutPrefix } from '../../query/index.ts';
import { LOOP_DETECTION_HEADER } from '../../rest/index.ts';
import { MAX_URL_LENGTH, type RouterOptions } from '../router.ts';
import { SECURITY_HEADERS } from '../security-headers.ts';
import type { FreshPage } from './page-cache.ts';
import { serverTiming, toPageResponse } from './page-response.ts';
import { ReusableResponse } from './reusable-response.ts';

/** Answers a request if it can, and says whether it did. */
export type FastPath = (request: IncomingMessage, response: ServerResponse) => boolean;

interface Recent {
  page: FreshPage;
  replies: Map<Encoding, ReusableResponse>;
}

/** A page's headers say for how many seconds more it is fresh. */
const RECENT_MILLISECONDS = 1000;
const MOST_RECENT = 1000;

/**
 * Sends a cached page as the router would, without making a Request and a Response, which cost more than all the rest.
 * Only the router puts pages in the cache, so an address that is there is no file's, route's or preview's.
 */
export function createFastPath(options: RouterOptions): FastPath {
  const { passwordCookies, routeTable: table, counts, cdnIsPurged, log } = options;
  // These have to see each request.
  if (table.middleware.length > 0 || table.routes.some(({ host }) => host) || log.isLevelEnabled('debug')) {
    return () => false;
  }
  const find = recentPages(options);

  return ({ method, url = '', headers }, response) => {
    const isPlain =
      method === 'GET' && headers[LOOP_DETECTION_HEADER] === undefined && !passwordCookies.hasAny(headers.cookie);
    const recent = isPlain && find(url);
    if (!recent) return false;

    const { page, replies } = recent;
    const encoding = preferredEncoding(headers['accept-encoding'] ?? '');
    const ifNoneMatch = headers['if-none-match'];
    let httpResponse = ifNoneMatch ? undefined : replies.get(encoding);
    if (!httpResponse) {
      const found = { page: page.entry.value, dependencies: page.entry, outcome: 'hit' } as const;
      const made = toPageResponse(found, { encoding, ifNoneMatch, tracking: '' }, cdnIsPurged);
      const all = { 'server-timing': serverTiming('0.0', 'hit'), ...SECURITY_HEADERS, ...made.headers };
      httpResponse = new ReusableResponse({ ...made, headers: all });
      if (!ifNoneMatch) replies.set(encoding, httpResponse);
    }
    page.countVisit();
    counts.page_hits_total += 1;
    httpResponse.sendTo(response);
    return true;
  };
}

/** Finds the fresh page at a request's target, and remembers it for a second, or until anything is purged. */
function recentPages({ pages, prefix }: RouterOptions): (url: string) => Recent | undefined {
  const known = new Map<string, Recent>();
  let [until, purges] = [0, 0];
  return (url) => {
    const now = Date.now();
    if (now >= until || purges !== pages.purgeCount || known.size >= MOST_RECENT) {
      known.clear();
      [until, purges] = [now + RECENT_MILLISECONDS, pages.purgeCount];
    }
    const recent = known.get(url);
    if (recent && recent.page.entry.expires > now) return recent;

    const [path = ''] = url.split('?', 1);
    const { address: requestUrl } = splitTrackingParams(withoutPrefix(path, prefix), url.slice(path.length));
    const page = url.length < MAX_URL_LENGTH / 2 ? pages.fresh(requestUrl) : undefined;
    // A redirect hands on each visitor's own tracking parameters.
    if (!page || page.entry.value.location) return undefined;
    return known.set(url, { page, replies: new Map() }).get(url);
  };
}
