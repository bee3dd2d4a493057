import type { IncomingMessage, ServerResponse } from 'node:http';
import { type Encoding, preferredEncoding } from '../assets/index.ts';
import type { Entry } from '../cache/index.ts';
import { splitAddress, withoutPrefix } from '../query/index.ts';
import { LOOP_HEADER } from '../wordpress/index.ts';
import type { StoredPage } from './rendered.ts';
import { type Asked, type Reply, serverTiming, toReply } from './respond.ts';
import { MAX_URL_LENGTH, type RouterOptions } from './router.ts';
import { SECURITY_HEADERS } from './security-headers.ts';

/** Answers a request if it can, and says whether it did. */
export type Shortcut = (request: IncomingMessage, response: ServerResponse) => boolean;

/**
 * Sends a cached page as the router would, without making a Request and a Response, which cost more than all the rest.
 * Only the router puts pages in the cache, so an address that is there is no file's, route's or preview's.
 */
export function createShortcut({ prefix, pages, keyring, table, counts, cdnIsPurged, log }: RouterOptions): Shortcut {
  // These have to see each request.
  if (table.middleware.length > 0 || table.routes.some(({ host }) => host) || log.isLevelEnabled('debug')) {
    return () => false;
  }

  const prepare = (entry: Entry<StoredPage>, asked: Asked): Reply => {
    const reply = toReply({ page: entry.value, read: entry, outcome: 'hit' }, asked, cdnIsPurged);
    return {
      ...reply,
      headers: { ...SECURITY_HEADERS, ...reply.headers, 'server-timing': serverTiming('0.0', 'hit') },
    };
  };
  // The headers say for how many seconds more a page is fresh, so they are made anew each second.
  let second = 0;
  const prepared = new Map<Entry, Partial<Record<Encoding, Reply>>>();
  const usual = (entry: Entry<StoredPage>, asked: Asked): Reply => {
    const now = Math.floor(Date.now() / 1000);
    if (now !== second) prepared.clear();
    second = now;
    const replies = prepared.get(entry) ?? {};
    prepared.set(entry, replies);
    const reply = replies[asked.encoding] ?? prepare(entry, asked);
    replies[asked.encoding] = reply;
    return reply;
  };

  return ({ method, url = '', headers }, response) => {
    const isPlain = method === 'GET' && url.length < MAX_URL_LENGTH / 2;
    if (!isPlain || headers[LOOP_HEADER] !== undefined || keyring.hasAny(headers.cookie)) return false;
    const end = url.includes('?') ? url.indexOf('?') : url.length;
    const { address, tracking } = splitAddress(withoutPrefix(url.slice(0, end), prefix), url.slice(end));
    const entry = pages.ready(address);
    if (!entry || entry.value.location) return false;

    const ifNoneMatch = headers['if-none-match'];
    const asked = { encoding: preferredEncoding(headers['accept-encoding'] ?? ''), ifNoneMatch, tracking };
    const reply = ifNoneMatch ? prepare(entry, asked) : usual(entry, asked);
    counts.page_hits_total += 1;
    response.writeHead(reply.status, reply.headers).end(reply.body);
    return true;
  };
}
