import { contentHeaders } from '../../links/index.ts';
import type { Document } from '../../query/index.ts';
import { isFromFrontend, type Reply, WordPressError } from '../../rest/index.ts';
import { folderOf } from '../../support/index.ts';
import type { Connection } from '../../wordpress/index.ts';
import { formatOf, toDocument } from './forward-response.ts';
import { isRefusalStatus, toRedirect, type Verdict } from './probe.ts';

/** `file` is anything else that WordPress's host has at the address, which is not ours to pass on. */
export type Fetched = Document | Extract<Verdict, { kind: 'redirect' | 'file' | 'missing' }>;

export interface DocumentQuestion {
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

export async function fetchDocument(
  connection: Connection,
  question: DocumentQuestion & FetchOptions,
): Promise<Fetched> {
  const { client, site } = connection;
  const address = withPlainParameters(question.address);
  const folder = folderOf(question.inWordPressFolder ? site.addresses.wordpress : client.url);
  const reply = await client.visit(folder + address, { headers: question.headers }).catch((error) => {
    if (error?.code !== 'too_large') throw error;
  });
  if (!reply) return { kind: 'file' };
  if (isFromFrontend(reply)) return { kind: 'missing' };

  const { status } = reply;
  if (status >= 500 && question.ignoresFailures && !question.inWordPressFolder) return { kind: 'missing' };
  if (status >= 500 || status === 429) {
    throw new WordPressError(`WordPress answered ${address} with ${status}.`, { code: 'front_end_failed', status });
  }
  if (status >= 300 && status < 400 && reply.headers.location) {
    return toRedirect(connection, address, status, reply.headers.location) ?? { kind: 'missing' };
  }
  const own: Reply = { ...reply, headers: contentHeaders(reply.headers) };
  if (isRefusalStatus(status) && question.forwardsRefusals) return toDocument(own, site, address);
  const format = formatOf(own);
  if (status !== 200 || format === 'html') return { kind: 'missing' };
  return format === 'other' || (format === 'text' && !question.mayBeText)
    ? { kind: 'file' }
    : toDocument(own, site, address);
}

/** The request carries the plugin's secret, so no name may pass that PHP could read as `rest_route`. */
function withPlainParameters(address: string): string {
  const [path = '', ...search] = address.split('?');
  const pairs = search.join('?').split('&');
  const kept = pairs.filter((pair) => /^(?!rest_route)[a-z][\w-]*(?:=[^;]*)?$/i.test(pair)).join('&');
  return path + (kept && `?${kept}`);
}
