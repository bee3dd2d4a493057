import type { Context } from 'hono';
import { backendHome, cookiesForWordPress, isOnAliasDomain } from '../../links/index.ts';
import { withoutPrefix } from '../../query/index.ts';
import type { SiteUrls } from '../../records/index.ts';
import type { VisitorRequest } from '../../rest/index.ts';
import { urlBasePath } from '../../support/index.ts';
import { environmentOf } from '../request-context.ts';

/** Plugins read headers of their own, so all pass but these. */
const WITHHELD_HEADERS = [
  // The connection, and the form of the response.
  /^(?:host|connection|keep-alive|te|trailer|transfer-encoding|upgrade|expect|via|content-length|accept-encoding|range|if-.*)$/,
  // Credentials. PHP reads an underscore or a dot in a name as a hyphen.
  /authorization|^(?:cookie2?|proxy.*|x-wp-node-.*|php-auth-.*)$|remote-user|[^\w-]|_/,
  // What a web server believes about the visitor or the URL.
  /forwarded|(?:^|-)(?:ip|ipv6|addr|address|host|scheme|https|ssl)$|clientip|^(?:cf|cloudfront|x-original|x-rewrite|x-accel|x-sendfile)(?:-|$)/,
];

/** A request as WordPress would have got it from the same visitor, logged out. */
export function toVisitorRequest(context: Context, urls: SiteUrls, ip: string | undefined): VisitorRequest {
  const { method, body } = environmentOf(context);
  const { req } = context;
  const headers = Object.fromEntries(
    [...req.raw.headers].filter(([name]) => !WITHHELD_HEADERS.some((pattern) => pattern.test(name))),
  );
  // Plugins compare these with the site's own URL. Another site's stay as they are, so that those checks still refuse it.
  const ownHosts = [new URL(req.url).host, URL.parse(urls.frontend)?.host];
  const [origin, referer] = [URL.parse(headers.origin ?? ''), URL.parse(headers.referer ?? '')];
  if (origin && ownHosts.includes(origin.host)) headers.origin = new URL(backendHome(urls)).origin;
  if (referer && ownHosts.includes(referer.host)) {
    headers.referer = urls.home + withoutPrefix(referer.pathname, urlBasePath(urls.frontend)) + referer.search;
  }
  // Sites let the frontend through by this prefix.
  headers['user-agent'] = `wp-node ${headers['user-agent'] ?? ''}`.trim();
  const cookie = cookiesForWordPress(req.header('cookie'), urls);
  if (cookie) headers.cookie = cookie;
  if (ip) headers['x-forwarded-for'] = ip;
  const site = { origin: URL.parse(urls.frontend)?.origin, home: isOnAliasDomain(urls) ? urls.home : undefined };
  return { method: method === 'HEAD' ? 'GET' : method, headers, body, ip, ...site };
}
