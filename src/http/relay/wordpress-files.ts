import { Readable } from 'node:stream';
import { COMPRESSIBLE_CONTENT_TYPE_REGEX } from 'hono/utils/compress';
import { preferredEncoding } from '../../assets/index.ts';
import { Cache, PURGE_ALL_TAG } from '../../cache/index.ts';
import { cacheTags } from '../../invalidation/index.ts';
import type { RelayedFile } from '../../links/index.ts';
import { type HttpResponse, isFromWpNode, isOutage, WordPressError } from '../../rest/index.ts';
import type { SourceConnection } from '../../wordpress/index.ts';
import { OverloadError } from '../pages/page-cache.ts';
import { toPageResponse } from '../pages/page-response.ts';
import { type StoredPage, toStoredPage } from '../pages/stored-page.ts';

/** No webhook reports a file that was replaced by hand. */
const TTL_SECONDS = { versioned: 600, unversioned: 10 };
const GRACE_SECONDS = 86_400;
const MAX_STREAMS = 512;
const STREAMED = /\.(?:mp[34]|webm|og[gv]|wav)$/i;
const STREAM_REQUEST_HEADERS = ['range', 'if-range', 'if-none-match', 'if-modified-since'];
const STREAM_RESPONSE_HEADERS = [
  'content-length',
  'content-range',
  'accept-ranges',
  'etag',
  'last-modified',
  'content-disposition',
];
/** A browser runs no script in a file of these types when it opens one. Chromium shows no PDF in a sandbox. */
const INERT_TYPE = /^(?:\w+\/(?:x-)?javascript|text\/css|application\/pdf|video\/\w+|audio\/\w+)\s*(?:;[^,]*)?$/i;

/** Serves WordPress's scripts, styles, fonts and uploads from the frontend's origin. */
export class WordPressFiles {
  readonly #cache: Cache;
  #streams = 0;

  /** @param budget In bytes. Files have their own cache, so that they never evict pages. */
  constructor(budget: number) {
    this.#cache = new Cache({ budget, grace: GRACE_SECONDS, isOutage });
  }

  /** An upgrade purges the whole site. */
  handlePurge(tags: readonly string[]): void {
    if (tags.includes(PURGE_ALL_TAG) || tags.includes(cacheTags.site)) void this.#cache.purge([PURGE_ALL_TAG]);
  }

  async serve(request: Request, file: RelayedFile, connection: SourceConnection): Promise<Response> {
    const version = new URL(request.url).searchParams.get('ver');
    // No other parameter goes along, since WordPress itself answers for a file that is missing.
    const target = file.target + (version ? `?ver=${encodeURIComponent(version)}` : '');
    if (file.kind === 'upload' || STREAMED.test(file.target)) return this.#stream(request, target, connection);

    const ttl = version ? TTL_SECONDS.versioned : TTL_SECONDS.unversioned;
    const { entry } = await this.#cache.lookup(connection.site.urls.frontend + target, { ttl }, async (collector) => {
      const fetched = await fetchFile(target, connection);
      if (!fetched) collector.shareable = false;
      return fetched;
    });
    if (!entry.value) return notFound();
    const details = {
      encoding: preferredEncoding(request.headers.get('accept-encoding') ?? ''),
      ifNoneMatch: request.headers.get('if-none-match'),
      tracking: '',
    };
    const { status, headers, body } = toPageResponse(
      { page: entry.value, dependencies: entry, outcome: 'private' },
      details,
      false,
    );
    const { 'cache-status': _, ...kept } = headers;
    const lifetime = version ? 'max-age=31536000, immutable' : 'max-age=0, must-revalidate';
    return new Response(body, { status, headers: { ...kept, 'cache-control': `public, ${lifetime}` } });
  }

  async #stream(request: Request, target: string, { client }: SourceConnection): Promise<Response> {
    if (this.#streams >= MAX_STREAMS) throw new OverloadError(`${MAX_STREAMS} uploads are already being sent.`);
    const headers = pick((name) => request.headers.get(name), STREAM_REQUEST_HEADERS);
    const response = await client.host.stream(target, { method: request.method, headers });
    const { status, body } = response;
    this.#streams += 1;
    body.on('error', () => {}).once('close', () => this.#streams--);

    const isSent = (status === 200 || status === 206) && isFile(response, target);
    if (!isSent || request.method === 'HEAD') body.destroy();
    if (status >= 500) throw hostError(target, status);
    if (!isSent && status !== 304 && status !== 416) return notFound();
    // A plugin may decide who gets an upload, and then forbids caching.
    const isPrivate = /private|no-store|no-cache/.test(response.headers['cache-control'] ?? '');
    const all = {
      ...pick((name) => response.headers[name], isSent ? STREAM_RESPONSE_HEADERS : ['etag', 'content-range']),
      ...(isSent && typeHeaders(response)),
      'cache-control': isPrivate ? 'private, no-store' : (response.headers['cache-control'] ?? 'public, max-age=3600'),
    };
    const stream = isSent && request.method !== 'HEAD' ? (Readable.toWeb(body) as ReadableStream) : null;
    return new Response(stream, { status, headers: all });
  }
}

async function fetchFile(target: string, { client, links }: SourceConnection): Promise<StoredPage | undefined> {
  const response = await client.host.request(target, {}, 'files');
  if (response.status >= 500 || response.status === 429) throw hostError(target, response.status);
  if (response.status !== 200 || !isFile(response, target)) return undefined;
  const headers = typeHeaders(response);
  const type = headers['content-type'] ?? '';
  // Latin-1 keeps every byte, whatever the file's encoding.
  const body = /css|javascript/.test(type)
    ? Buffer.from(links.rewriteCode(response.body.toString('latin1')), 'latin1')
    : response.body;
  const encodings = COMPRESSIBLE_CONTENT_TYPE_REGEX.test(type) ? (['br', 'gzip'] as const) : [];
  return toStoredPage({ status: 200, headers, body: new Uint8Array(body), isCanonical: true }, [...encodings]);
}

/** For a missing file, a site may send a login or a holding page with the status 200. */
function isFile({ headers }: Pick<HttpResponse, 'headers'>, target: string): boolean {
  const isPage = headers['content-type']?.includes('text/html') && !/\.html?(?:\?|$)/i.test(target);
  return !isPage && !headers['content-encoding'] && !isFromWpNode({ headers });
}

/** The sandbox keeps a script in an uploaded SVG or HTML file away from the frontend's origin. */
function typeHeaders({ headers }: Pick<HttpResponse, 'headers'>): Record<string, string> {
  const type = headers['content-type'] ?? 'application/octet-stream';
  return { 'content-type': type, ...(!INERT_TYPE.test(type) && { 'content-security-policy': 'sandbox' }) };
}

function pick(read: (name: string) => string | null | undefined, names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, read(name)]).filter(([, value]) => value));
}

function hostError(target: string, status: number): WordPressError {
  return new WordPressError(`WordPress answered ${target} with ${status}.`, { code: 'front_end_failed', status });
}

function notFound(): Response {
  return new Response('Not found.', { status: 404, headers: { 'cache-control': 'no-store' } });
}
