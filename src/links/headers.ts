import type { HttpResponse } from '../rest/index.ts';
import type { LinkRewriter } from './link-rewriter.ts';

/** Headers about WordPress's own connection, encoding, caches, cookies and host, none of which are the frontend's. */
const NOT_FORWARDED =
  /^(?:connection|keep-alive|transfer-encoding|te|trailer|upgrade|proxy-.*|date|server|status|alt-svc|strict-transport-security|content-(?:type|length|encoding|range|md5)|accept-ranges|(?:[\w-]+-)?cache(?:-[\w-]+)?|surrogate-.*|expires|pragma|age|etag|last-modified|vary|set-cookie|location|server-timing|x-(?:powered-by|pingback|redirect-by|accel-.*|wp-node-.*|wp-embed))$/;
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

/** Of a response that came through the web server, the headers that PHP is sure to have set for its content. */
export function contentHeaders(headers: HttpResponse['headers']): HttpResponse['headers'] {
  return Object.fromEntries(CONTENT_HEADERS.flatMap((name) => (headers[name] ? [[name, headers[name]]] : [])));
}

/** The headers that the visitor gets, with their URLs on the frontend. */
export function forwardedHeaders(
  headers: HttpResponse['headers'],
  links: LinkRewriter,
  wordpress: string,
): Record<string, string> {
  const move = (url: string) => links.toFrontend(url).replace(/[^!-~]+/g, encodeURIComponent);
  const rewrite = (name: string, value: string) => {
    if (name === 'refresh') return value.replace(/https?:\/\/[^\s'"]+/, move);
    // Scripts, styles and images still come from WordPress's origin.
    if (name.startsWith('content-security-policy')) {
      return value.replaceAll("'self'", `'self' ${new URL(wordpress).origin}`);
    }
    if (name !== 'link') return value;
    const kept = value.split(/, ?(?=<)/).filter((link) => !BACKEND_LINK.test(link));
    return kept.map((link) => link.replace(/(?<=^<)[^>]+/, move)).join(', ');
  };
  const pairs = Object.entries(headers)
    .filter(([name]) => /^[a-z\d][\w-]*$/.test(name) && !NOT_FORWARDED.test(name))
    .map(([name, value = '']) => [name, rewrite(name, value).replace(/[^\t -~\x80-\xff]/g, ' ')]);
  return Object.fromEntries(pairs.filter(([, value]) => value));
}
