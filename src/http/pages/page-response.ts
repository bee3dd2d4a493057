import { type Encoding, matchesEtag } from '../../assets/index.ts';
import { cacheTags, isInternalTag } from '../../invalidation/index.ts';
import { headerBytes, MAX_VARIABLE_HEADER_BYTES } from '../../links/index.ts';
import { addQueryParam } from '../../support/index.ts';
import type { PageLookup } from './page-cache.ts';
import { surrogateKeys } from './surrogate-keys.ts';

export interface PageResponse {
  status: number;
  headers: Record<string, string>;
  body: Uint8Array | null;
}

interface RequestDetails {
  encoding: Encoding;
  ifNoneMatch: string | null | undefined;
  /** Tracking parameters, which a redirect forwards. */
  tracking: string;
  /** True if no proxy stands between a browser and this server. */
  isDirect?: boolean;
}

const MAX_CDN_TTL_SECONDS = 86_400;

const CACHE_STATUS = {
  hit: 'wp-node; hit',
  miss: 'wp-node; fwd=miss',
  private: 'wp-node; fwd=bypass; detail=private',
  bypass: 'wp-node; fwd=bypass',
};

/** @param cdnIsPurged Whether purges reach the CDN. If not, the CDN must revalidate each request. */
export function toPageResponse(
  { page, dependencies, outcome }: PageLookup,
  request: RequestDetails,
  cdnIsPurged: boolean,
): PageResponse {
  const ttl = Math.min(Math.floor((dependencies.expires - Date.now()) / 1000), MAX_CDN_TTL_SECONDS);
  const headers: Record<string, string> = {
    'cache-status': outcome === 'stale' ? `wp-node; hit; ttl=${Math.min(ttl, -1)}` : CACHE_STATUS[outcome],
  };
  const location =
    page.location &&
    toLocationHeader(request.tracking ? addQueryParam(page.location, request.tracking) : page.location);
  if (outcome === 'private') headers['cache-control'] = 'private, no-store';
  // A browser has no use for cache tags, and 3 KB of them delay its first paint.
  else if (request.isDirect && !cdnIsPurged) headers['cache-control'] = 'public, max-age=0, must-revalidate';
  else {
    // Internal cache tags make the headers long, and only `onPurge` can use them. Omit them without that hook.
    const tags = cdnIsPurged ? dependencies.tags : dependencies.tags.filter((tag) => !isInternalTag(tag));
    const keys = surrogateKeys(
      tags,
      (MAX_VARIABLE_HEADER_BYTES - headerBytes(page.headers) - (location?.length ?? 0)) / 2,
    );
    const cdnMayCache = cdnIsPurged && ttl > 0 && !dependencies.tags.includes(cacheTags.passwordProtected);
    headers['cache-control'] = `public, max-age=0, ${cdnMayCache ? `s-maxage=${ttl}` : 'must-revalidate'}`;
    headers['surrogate-key'] = keys.join(' ');
    headers['cache-tag'] = keys.join(',');
  }
  if (location) return { status: page.status, headers: { ...page.headers, ...headers, location }, body: null };

  headers.vary = 'Accept-Encoding';
  if (page.status === 200 && page.etag && !page.headers?.['set-cookie']) {
    headers.etag = page.etag;
    if (matchesEtag(request.ifNoneMatch, page.etag)) return { status: 304, headers, body: null };
  }
  if (hasNoBody(page.status)) return { status: page.status, headers: { ...page.headers, ...headers }, body: null };
  const encoding = page.bodies[request.encoding] ? request.encoding : 'identity';
  const body = page.bodies[encoding] ?? new Uint8Array();
  if (encoding !== 'identity') headers['content-encoding'] = encoding;
  Object.assign(headers, { 'content-type': 'text/html; charset=utf-8' }, page.headers);
  headers['content-length'] = String(body.length);
  return { status: page.status, headers, body };
}

/** `set-cookie` has one cookie on each line. Only a private page has any. */
export function toResponse({ status, headers, body }: PageResponse): Response {
  if (!('set-cookie' in headers)) return new Response(body, { status, headers });
  const { 'set-cookie': cookies, ...others } = headers;
  if (!cookies) return new Response(body, { status, headers: others });
  const lines = cookies.split('\n').map((line): [string, string] => ['set-cookie', line]);
  return new Response(body, { status, headers: [...Object.entries(others), ...lines] });
}

export function hasNoBody(status: number): boolean {
  return status === 204 || status === 205 || status === 304;
}

export function serverTiming(milliseconds: string, outcome: PageLookup['outcome']): string {
  return `total;dur=${milliseconds};desc=${outcome}`;
}

/** Percent-encodes a URL, because a header can contain only ASCII. */
export function toLocationHeader(url: string): string {
  return url.replace(/[^!-~]+/g, encodeURIComponent);
}
