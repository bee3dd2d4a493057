import {
  absoluteLinkRewriter,
  forwardedHeaders,
  publicUrlOf,
  rewriteEmbed,
  rewriteRobotsTxt,
  rewriteXml,
  withoutProtectedComments,
} from '../../links/index.ts';
import type { ForwardedResponse } from '../../query/index.ts';
import type { Site } from '../../records/index.ts';
import type { HttpResponse } from '../../rest/index.ts';
import { urlBasePath } from '../../support/index.ts';

type Format = 'xml' | 'json-feed' | 'code' | 'embed' | 'html' | 'text' | 'other';

const XML_TYPE = /^(?:text|application)\/(?:xml|xsl|(?:rss|atom|rdf|xslt|vnd\.google-earth\.kml)\+xml)$/;
const JSON_FEED = /^\s*\{[^{]*"version"\s*:\s*"https?:\\?\/\\?\/jsonfeed\.org/;
/** Other sites show an embed in an iframe. In browsers, this header overrides X-Frame-Options. */
const ALLOW_FRAMING = { 'content-security-policy': 'frame-ancestors *' };
const SNIFFED_BYTES = 1024;

export function detectFormat({ headers, body }: HttpResponse): Format {
  const [type] = mediaTypeOf(headers);
  const start = body.toString('utf8', 0, SNIFFED_BYTES);
  // A download is forwarded unchanged.
  if (/^\s*attachment/i.test(headers['content-disposition'] ?? '')) return 'other';
  // Few web servers know the XSL media type, and feeds from plugins often declare no type.
  const isUntypedXml = type === 'application/octet-stream' && /^\s*<(?:\?xml|xsl:|rss)/.test(start);
  if (XML_TYPE.test(type) || isUntypedXml) return 'xml';
  if (type.endsWith('json') && JSON_FEED.test(start)) return 'json-feed';
  // AJAX handlers often print JSON without declaring it.
  if (/(?:json|javascript|css)$/.test(type) || (type.startsWith('text/') && isJson(body))) return 'code';
  if (type === 'text/plain' || type === 'text/markdown') return 'text';
  if (type !== 'text/html') return 'other';
  return headers['x-wp-embed'] ? 'embed' : 'html';
}

/** @param url The requested path below the home, with its query string. */
export function toForwardedResponse(response: HttpResponse, site: Site, url: string): ForwardedResponse {
  const format = detectFormat(response);
  const [declared, charset] = mediaTypeOf(response.headers);
  const type = format === 'xml' && !XML_TYPE.test(declared) ? 'application/xml' : declared;
  const forwarded = forwardedHeaders(response.headers, absoluteLinkRewriter(site), site.urls.wordpress);
  return {
    kind: 'forwarded',
    status: response.status,
    body:
      format === 'other' ? new Uint8Array(response.body) : rewrite(format, toText(response.body, charset), site, url),
    headers: {
      ...forwarded,
      'content-type': (format === 'other' && response.headers['content-type']) || `${type}; charset=utf-8`,
      'x-content-type-options': 'nosniff',
      ...(format === 'embed' && ALLOW_FRAMING),
    },
  };
}

function isJson(body: Buffer): boolean {
  try {
    return (
      /^\s*[{["]/.test(body.toString('utf8', 0, SNIFFED_BYTES)) && JSON.parse(body.toString().trim()) !== undefined
    );
  } catch {
    return false;
  }
}

/** The default is HTML, as in PHP. */
function mediaTypeOf(headers: HttpResponse['headers']): [type: string, charset: string | undefined] {
  const value = (headers['content-type'] ?? 'text/html').toLowerCase();
  return [value.split(';', 1).join().trim(), /charset="?([\w-]+)/.exec(value)?.[1]];
}

function rewrite(format: Exclude<Format, 'other'>, text: string, site: Site, url: string): string {
  const links = absoluteLinkRewriter(site);
  if (format === 'xml') return rewriteXmlDocument(text, site, url);
  if (format === 'json-feed') return rewriteJsonFeed(text, site);
  if (format === 'code') return links.rewriteCode(text);
  if (format === 'embed') return rewriteEmbed(text, links);
  if (format === 'html') return links.rewriteHtml(text);
  const folders = { from: urlBasePath(site.urls.home), to: urlBasePath(publicUrlOf(site)) };
  return links.rewriteText(rewriteRobotsTxt(text, folders));
}

function toText(bytes: Buffer, charset = 'utf-8'): string {
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

function rewriteXmlDocument(text: string, site: Site, requestUrl: string): string {
  const links = absoluteLinkRewriter(site);
  const frontend = publicUrlOf(site);
  // A blank line or a PHP notice before the XML declaration makes feed readers reject the document.
  const xml = text
    .slice(Math.max(text.search(/<\?xml\s/), 0))
    .replace(/^(<\?xml[^>]*encoding=["'])[^"']*/, (_, start) => `${start}UTF-8`);
  return rewriteXml(withoutProtectedComments(xml), {
    url: (url) => links.toFrontend(url),
    html: (html) => links.rewriteHtml(html),
    // Browsers apply a stylesheet only from the document's own origin.
    stylesheet(url) {
      const path = links.pathOf(url);
      return path === undefined ? url : urlBasePath(frontend) + path;
    },
    self: frontend + requestUrl,
  });
}

function rewriteJsonFeed(text: string, site: Site): string {
  const links = absoluteLinkRewriter(site);
  const reviver = (key: string, value: unknown) =>
    typeof value === 'string' && key !== 'id' ? links.rewriteData(value) : value;
  try {
    return JSON.stringify(JSON.parse(text, reviver));
  } catch {
    return text;
  }
}
