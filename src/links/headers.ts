import type { HttpResponse } from '../rest/index.ts';
import type { LinkRewriter } from './link-rewriter.ts';

/** Headers about the backend's connection, encoding, caches, cookies and host. They do not apply to the frontend. */
const NOT_FORWARDED =
  /^(?:connection|keep-alive|transfer-encoding|te|trailer|upgrade|proxy-.*|date|server|status|alt-svc|strict-transport-security|content-(?:type|length|encoding|range|md5)|accept-ranges|(?:[\w-]+-)?cache(?:-[\w-]+)?|surrogate-.*|expires|pragma|age|etag|last-modified|vary|set-cookie|access-control-.*|location|server-timing|x-(?:powered-by|pingback|redirect-by|accel-.*|wp-node-.*|wp-embed))$/;
/** Links to WordPress's REST API and short links, which the frontend does not serve. */
const BACKEND_LINK = /rel="?(?:https:\/\/api\.w\.org\/|shortlink)|type="application\/json"/;
const CONTENT_HEADERS = [
  'content-type',
  'content-disposition',
  'content-language',
  'retry-after',
  'www-authenticate',
  'x-robots-tag',
  'x-wp-embed',
];

/** The headers that describe a response's content. The others may come from the web server and not from PHP. */
export function contentHeaders(headers: HttpResponse['headers']): HttpResponse['headers'] {
  return Object.fromEntries(CONTENT_HEADERS.flatMap((name) => (headers[name] ? [[name, headers[name]]] : [])));
}

/** The headers that the visitor gets, with their URLs rewritten to the frontend. */
export function forwardedHeaders(
  headers: HttpResponse['headers'],
  links: LinkRewriter,
  wordpress: string,
): Record<string, string> {
  const rewriteUrl = (url: string) => links.toFrontend(url).replace(/[^!-~]+/g, encodeURIComponent);
  const rewrite = (name: string, value: string) => {
    if (name === 'refresh') return value.replace(/https?:\/\/[^\s'"]+/, rewriteUrl);
    // Uploads, and without the relay scripts and styles too, come from WordPress's origin.
    if (name.startsWith('content-security-policy')) {
      return value.replaceAll("'self'", `'self' ${new URL(wordpress).origin}`);
    }
    if (name !== 'link') return value;
    const kept = value.split(/, ?(?=<)/).filter((link) => !BACKEND_LINK.test(link));
    return kept.map((link) => link.replace(/(?<=^<)[^>]+/, rewriteUrl)).join(', ');
  };
  const pairs = Object.entries(headers)
    .filter(([name]) => /^[a-z\d][\w-]*$/.test(name) && !NOT_FORWARDED.test(name))
    .map(([name, value = '']) => [name, rewrite(name, value).replace(/[^\t -~\x80-\xff]/g, ' ')]);
  const forwarded: Record<string, string> = Object.fromEntries(pairs.filter(([, value]) => value));
  // Links are only hints, so they give way first.
  const { link, ...others } = forwarded;
  return link && headerBytes(forwarded) > MAX_VARIABLE_HEADER_BYTES ? others : forwarded;
}

/** By default nginx refuses a response with over 4 KB of headers. The rest is for those that every page has. */
export const MAX_VARIABLE_HEADER_BYTES = 3300;

export function headerBytes(headers: Record<string, string> = {}): number {
  return Object.entries(headers).reduce((bytes, [name, value]) => bytes + `${name}: ${value}\r\n`.length, 0);
}
