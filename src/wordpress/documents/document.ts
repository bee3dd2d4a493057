import { WordPressError } from '../errors.ts';
import type { Connection } from '../reader.ts';
import { isFromFrontend } from '../rest/loop.ts';
import type { Reply } from '../rest/transport.ts';
import { isRefusalStatus, toRedirect, type Verdict } from '../site/verdict.ts';
import { contentHeaders } from './headers.ts';
import { folderOf } from './public-links.ts';
import { type Document, formatOf, toDocument } from './response.ts';

/** `file` is anything else that WordPress's host has at the address, which is not ours to pass on. */
export type Fetched = Document | Extract<Verdict, { kind: 'redirect' | 'file' | 'missing' }>;

export interface DocumentQuestion {
  /** A path below the home, or for a plugin's own file below WordPress's folder, with its query string. */
  address: string;
  inWordPressFolder?: boolean;
  /** Only where the address is that of a text file for crawlers: a host has others that it does not mean to publish. */
  mayBeText?: boolean;
}

export async function fetchDocument(connection: Connection, question: DocumentQuestion): Promise<Fetched> {
  const { client, site } = connection;
  const address = withPlainParameters(question.address);
  const folder = folderOf(question.inWordPressFolder ? site.addresses.wordpress : client.url);
  // Where WordPress sends all visitors away, plugin 0.1.0 lets this request through. Later ones answer in a visit.
  const isQuiet = site.plugin && !site.plugin.hasVisits && !site.hasFrontEnd;
  const headers: Record<string, string> = isQuiet ? { 'x-wp-node-quiet': '1' } : {};
  const reply = await client.visit(folder + address, { headers }).catch((error) => {
    if (error?.code !== 'too_large') throw error;
  });
  if (!reply) return { kind: 'file' };
  if (isFromFrontend(reply)) return { kind: 'missing' };

  const { status } = reply;
  // Only a visit can tell a maintenance plugin's 503 from an outage.
  if (status >= 500 && site.plugin?.hasVisits && !question.inWordPressFolder) return { kind: 'missing' };
  if (status >= 500 || status === 429) {
    throw new WordPressError(`WordPress answered ${address} with ${status}.`, { code: 'front_end_failed', status });
  }
  if (status >= 300 && status < 400 && reply.headers.location) {
    return toRedirect(connection, address, status, reply.headers.location) ?? { kind: 'missing' };
  }
  const own: Reply = { ...reply, headers: contentHeaders(reply.headers) };
  if (isRefusalStatus(status) && site.hasFrontEnd && !site.plugin) return toDocument(own, site, address);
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
