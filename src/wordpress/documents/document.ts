import { WordPressError } from '../errors.ts';
import type { Connection } from '../reader.ts';
import { isFromFrontend } from '../rest/loop.ts';
import type { Reply } from '../rest/transport.ts';
import type { Site } from '../site/site.ts';
import { toRedirect, type Verdict } from '../site/verdict.ts';
import { rewriteEmbed } from './embed.ts';
import { folderOf, publicAddress, publicLinks } from './public-links.ts';
import { rewriteRobots } from './robots.ts';
import { rewriteXml, withoutProtectedComments } from './xml.ts';

/** What WordPress makes without a theme's views, with its links on the frontend. */
export interface Document {
  kind: 'document';
  body: string;
  headers: Record<string, string>;
}

/** `file` is anything else that WordPress's host has at the address, which is not ours to pass on. */
export type Fetched = Document | Extract<Verdict, { kind: 'redirect' | 'file' | 'missing' }>;

export interface DocumentQuestion {
  /** A path below the home, or for a plugin's own file below WordPress's folder, with its query string. */
  address: string;
  inWordPressFolder?: boolean;
  /** Only where the address is that of a text file for crawlers: a host has others that it does not mean to publish. */
  mayBeText?: boolean;
}

const XML_TYPE = /^(?:text|application)\/(?:xml|xsl|(?:rss|atom|rdf|xslt|vnd\.google-earth\.kml)\+xml)$/;
const JSON_FEED = /^\s*\{[^{]*"version"\s*:\s*"https?:\\?\/\\?\/jsonfeed\.org/;
/** An embed is for other sites' iframes. Browsers let this overrule X-Frame-Options. */
const FRAMED_ANYWHERE = { 'content-security-policy': 'frame-ancestors *' };

export async function fetchDocument(connection: Connection, question: DocumentQuestion): Promise<Fetched> {
  const { client, site } = connection;
  const address = withPlainParameters(question.address);
  const folder = folderOf(question.inWordPressFolder ? site.addresses.wordpress : client.url);
  // Where WordPress turns all visitors away, the plugin can still let this request through.
  const headers: Record<string, string> = site.plugin && !site.hasFrontEnd ? { 'x-wp-node-quiet': '1' } : {};
  const reply = await client.visit(folder + address, { headers }).catch((error) => {
    if (error?.code !== 'too_large') throw error;
  });
  if (!reply) return { kind: 'file' };
  if (isFromFrontend(reply)) return { kind: 'missing' };

  const { status } = reply;
  if (status >= 500 || status === 429) {
    throw new WordPressError(`WordPress answered ${address} with ${status}.`, { code: 'front_end_failed', status });
  }
  if (status >= 300 && status < 400 && reply.headers.location) {
    return toRedirect(connection, address, status, reply.headers.location) ?? { kind: 'missing' };
  }
  return status === 200 ? adopt(reply, site, { ...question, address }) : { kind: 'missing' };
}

/** The request carries the plugin's secret, so no name may pass that PHP could read as `rest_route`. */
function withPlainParameters(address: string): string {
  const [path = '', ...search] = address.split('?');
  const pairs = search.join('?').split('&');
  const kept = pairs.filter((pair) => /^(?!rest_route)[a-z][\w-]*(?:=[^;]*)?$/i.test(pair)).join('&');
  return path + (kept && `?${kept}`);
}

function adopt(reply: Reply, site: Site, { address, mayBeText }: DocumentQuestion): Fetched {
  const [declared = '', charset] = (reply.headers['content-type'] ?? '').toLowerCase().split(/\s*;\s*(?:charset=)?/);
  const text = toText(reply.body, charset);
  const links = publicLinks(site);
  const robots = reply.headers['x-robots-tag'];
  const document = (type: string, body: string, more = {}): Document => ({
    kind: 'document',
    body,
    headers: {
      'content-type': `${type}; charset=utf-8`,
      'x-content-type-options': 'nosniff',
      ...(robots ? { 'x-robots-tag': robots } : {}),
      ...more,
    },
  });

  if (XML_TYPE.test(declared)) return document(declared, adoptXml(text, site, address));
  // Few web servers know a stylesheet's type, and feeds that plugins add often state none.
  const isUntypedXml = declared === 'application/octet-stream' && /^\s*<(?:\?xml|xsl:|rss)/.test(text);
  if (isUntypedXml) return document('application/xml', adoptXml(text, site, address));
  if (declared.endsWith('json') && JSON_FEED.test(text)) return document(declared, adoptJsonFeed(text, site));
  if (declared === 'text/plain' && mayBeText) {
    const folders = { from: folderOf(site.addresses.home), to: folderOf(publicAddress(site)) };
    return document(declared, rewriteRobots(text, links, folders));
  }
  if (declared !== 'text/html') return { kind: 'file' };
  return reply.headers['x-wp-embed']
    ? document(declared, rewriteEmbed(text, links), FRAMED_ANYWHERE)
    : { kind: 'missing' };
}

function toText(bytes: Buffer, charset = 'utf-8'): string {
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

function adoptXml(text: string, site: Site, address: string): string {
  const links = publicLinks(site);
  const frontend = publicAddress(site);
  // A blank line or a PHP notice before the declaration makes every reader refuse the document.
  const xml = text
    .slice(Math.max(text.search(/<\?xml\s/), 0))
    .replace(/^(<\?xml[^>]*encoding=["'])[^"']*/, (_, start) => `${start}UTF-8`);
  return rewriteXml(withoutProtectedComments(xml), {
    url: (url) => links.toFrontend(url),
    html: (html) => links.inHtml(html),
    // Browsers apply a stylesheet only from the document's own origin.
    stylesheet(url) {
      const path = links.pathOf(url);
      return path === undefined ? url : folderOf(frontend) + path;
    },
    self: frontend + address,
  });
}

function adoptJsonFeed(text: string, site: Site): string {
  const links = publicLinks(site);
  const move = (key: string, value: unknown) =>
    typeof value === 'string' && key !== 'id' ? links.inData(value) : value;
  try {
    return JSON.stringify(JSON.parse(text, move));
  } catch {
    return text;
  }
}
