import { contentHeaders } from '../../links/index.ts';
import type { ForwardedResponse } from '../../query/index.ts';
import { type HttpResponse, isFromWpNode, WordPressError } from '../../rest/index.ts';
import { urlBasePath } from '../../support/index.ts';
import type { Connection } from '../../wordpress/index.ts';
import { detectFormat, toForwardedResponse } from './forward-response.ts';
import { isRefusalStatus, type ProbeResult, toRedirectUnlessHeadless } from './probe-url.ts';

/** `file` is anything else that WordPress's host has at the address, which is not ours to pass on. */
export type CrawlerFileResult = ForwardedResponse | Extract<ProbeResult, { kind: 'redirect' | 'file' | 'missing' }>;

export interface CrawlerFileRequest {
  /** A path below the home, or for a plugin's own file below WordPress's folder, with its query string. */
  address: string;
  inWordPressFolder?: boolean;
  /** Only where the address is that of a text file for crawlers: a host has others that it does not mean to publish. */
  mayBeText?: boolean;
}

/** How a source treats what WordPress answers. */
export interface FetchOptions {
  headers?: Record<string, string>;
  /** A 401, 403 or the like goes to the visitor. Without this, it counts as a missing file. */
  forwardsRefusals?: boolean;
  /** A 5xx counts as a missing file, because the source has a better way to ask. Without this, it is an outage. */
  ignoresFailures?: boolean;
}

export async function fetchCrawlerFile(
  connection: Connection,
  params: CrawlerFileRequest & FetchOptions,
): Promise<CrawlerFileResult> {
  const { client, site } = connection;
  const url = withPlainParameters(params.address);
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
  const own: HttpResponse = { ...response, headers: contentHeaders(response.headers) };
  if (isRefusalStatus(status) && params.forwardsRefusals) return toForwardedResponse(own, site, url);
  const format = detectFormat(own);
  if (status !== 200 || format === 'html') return { kind: 'missing' };
  return format === 'other' || (format === 'text' && !params.mayBeText)
    ? { kind: 'file' }
    : toForwardedResponse(own, site, url);
}

/** The request carries the plugin's secret, so no name may pass that PHP could read as `rest_route`. */
function withPlainParameters(url: string): string {
  const [path = '', ...search] = url.split('?');
  const pairs = search.join('?').split('&');
  const kept = pairs.filter((pair) => /^(?!rest_route)[a-z][\w-]*(?:=[^;]*)?$/i.test(pair)).join('&');
  return path + (kept && `?${kept}`);
}
