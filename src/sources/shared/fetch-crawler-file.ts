import { contentHeaders } from '../../links/index.ts';
import type { ForwardedResponse } from '../../query/index.ts';
import { type HttpResponse, isFromWpNode, WordPressError } from '../../rest/index.ts';
import { urlBasePath } from '../../support/index.ts';
import type { SourceConnection } from '../../wordpress/index.ts';
import { detectFormat, toForwardedResponse } from './forward-response.ts';
import { isRefusalStatus, type ProbeResult, toRedirectUnlessHeadless } from './probe-url.ts';

/** `file` means that the backend has something else at the URL, which the frontend must not forward. */
export type CrawlerFileResult = ForwardedResponse | Extract<ProbeResult, { kind: 'redirect' | 'file' | 'missing' }>;

export interface CrawlerFileRequest {
  /** A path with its query string: below the home, or below WordPress's folder if `inWordPressFolder` is set. */
  url: string;
  inWordPressFolder?: boolean;
  /** Set only for known crawler text files, because a host has other text files that must not be published. */
  mayBeText?: boolean;
}

/** How a source treats WordPress's error responses. */
export interface CrawlerFetchOptions {
  headers?: Record<string, string>;
  /** Forwards a 401, 403 or similar status to the visitor. By default it counts as a missing file. */
  forwardsRefusals?: boolean;
  /** Treats a 5xx as a missing file, because the source will retry with a visit. By default it is an outage. */
  ignoresFailures?: boolean;
}

export async function fetchCrawlerFile(
  connection: SourceConnection,
  params: CrawlerFileRequest & CrawlerFetchOptions,
): Promise<CrawlerFileResult> {
  const { client, site } = connection;
  const url = withSafeParams(params.url);
  const folder = urlBasePath(params.inWordPressFolder ? site.urls.wordpress : client.url);
  const response = await client.fetchFromHost(folder + url, { headers: params.headers }).catch((error) => {
    if (error?.code !== 'too_large') throw error;
  });
  if (!response) return { kind: 'file' };
  if (isFromWpNode(response)) return { kind: 'missing' };

  const { status } = response;
  if (status >= 500 && params.ignoresFailures && !params.inWordPressFolder) return { kind: 'missing' };
  if (status >= 500 || status === 429) {
    throw new WordPressError(`WordPress answered ${url} with ${status}.`, { code: 'front_end_failed', status });
  }
  if (status >= 300 && status < 400 && response.headers.location) {
    return toRedirectUnlessHeadless(connection, url, status, response.headers.location) ?? { kind: 'missing' };
  }
  const filtered: HttpResponse = { ...response, headers: contentHeaders(response.headers) };
  if (isRefusalStatus(status) && params.forwardsRefusals) return toForwardedResponse(filtered, site, url);
  const format = detectFormat(filtered);
  if (status !== 200 || format === 'html') return { kind: 'missing' };
  return format === 'other' || format === 'code' || (format === 'text' && !params.mayBeText)
    ? { kind: 'file' }
    : toForwardedResponse(filtered, site, url);
}

/** The request carries the plugin's secret, so drop every parameter that PHP could read as `rest_route`. */
function withSafeParams(url: string): string {
  const [path = '', ...search] = url.split('?');
  const pairs = search.join('?').split('&');
  const kept = pairs.filter((pair) => /^(?!rest_route)[a-z][\w-]*(?:=[^;]*)?$/i.test(pair)).join('&');
  return path + (kept && `?${kept}`);
}
