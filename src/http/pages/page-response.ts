import { type Encoding, matchesEtag } from '../../assets/index.ts';
import { cacheTags, isInternalTag } from '../../invalidation/index.ts';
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
  /** Tracking parameters, which a redirect hands on. */
  tracking: string;
}

const LONGEST_IN_A_CDN = 86_400;

const CACHE_STATUS = {
  hit: 'wp-node; hit',
  miss: 'wp-node; fwd=miss',
  private: 'wp-node; fwd=bypass; detail=private',
  bypass: 'wp-node; fwd=bypass',
};

/** @param cdnIsPurged Whether purges reach the CDN. If not, it must ask each time, or it would go stale. */
export function toPageResponse(
  { page, dependencies: read, outcome }: PageLookup,
  asked: RequestDetails,
  cdnIsPurged: boolean,
): PageResponse {
  const life = Math.min(Math.floor((read.expires - Date.now()) / 1000), LONGEST_IN_A_CDN);
  const headers: Record<string, string> = {
    'cache-status': outcome === 'stale' ? `wp-node; hit; ttl=${Math.min(life, -1)}` : CACHE_STATUS[outcome],
  };
  if (outcome === 'private') headers['cache-control'] = 'private, no-store';
  else {
    // Only `onPurge` can learn when to purge those, and they are much of a page's headers.
    const keys = surrogateKeys(cdnIsPurged ? read.tags : read.tags.filter((tag) => !isInternalTag(tag)));
    const mayKeep = cdnIsPurged && life > 0 && !read.tags.includes(cacheTags.passwordProtected);
    headers['cache-control'] = `public, max-age=0, ${mayKeep ? `s-maxage=${life}` : 'must-revalidate'}`;
    headers['surrogate-key'] = keys.join(' ');
    headers['cache-tag'] = keys.join(',');
  }
  if (page.location) {
    return {
      status: page.status,
      headers: {
        ...headers,
        location: toLocationHeader(asked.tracking ? addQueryParam(page.location, asked.tracking) : page.location),
      },
      body: null,
    };
  }

  headers.vary = 'Accept-Encoding';
  if (page.status === 200 && page.etag) {
    headers.etag = page.etag;
    if (matchesEtag(asked.ifNoneMatch, page.etag)) return { status: 304, headers, body: null };
  }
  if (hasNoBody(page.status)) return { status: page.status, headers: { ...page.headers, ...headers }, body: null };
  const encoding = page.bodies[asked.encoding] ? asked.encoding : 'identity';
  const body = page.bodies[encoding] ?? new Uint8Array();
  if (encoding !== 'identity') headers['content-encoding'] = encoding;
  Object.assign(headers, { 'content-type': 'text/html; charset=utf-8' }, page.headers);
  headers['content-length'] = String(body.length);
  return { status: page.status, headers, body };
}

export function hasNoBody(status: number): boolean {
  return status === 204 || status === 205 || status === 304;
}

export function serverTiming(milliseconds: string, outcome: PageLookup['outcome']): string {
  return `total;dur=${milliseconds};desc=${outcome}`;
}

/** A header holds ASCII alone. */
export function toLocationHeader(url: string): string {
  return url.replace(/[^!-~]+/g, encodeURIComponent);
}
