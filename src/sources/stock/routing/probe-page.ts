import { readHeadTags } from '../../../html/index.ts';
import { cacheTags } from '../../../invalidation/index.ts';
import { absoluteLinkRewriter, contentHeaders, isSameHost } from '../../../links/index.ts';
import type { ForwardedResponse } from '../../../query/index.ts';
import {
  type HttpResponse,
  PING_ROUTE,
  type RestClient,
  rethrowAsOutage,
  WordPressError,
} from '../../../rest/index.ts';
import type { Awaitable } from '../../../support/index.ts';
import type { SourceConnection, WordPress } from '../../../wordpress/index.ts';
import { toForwardedResponse } from '../../shared/forward-response.ts';
import { isRefusalStatus, type ProbeResult, probeUrl, toProbeResult } from '../../shared/probe-url.ts';
import { servesThemePages } from '../../shared/site.ts';
import type { StockSite } from '../types.ts';

/** Fetches WordPress's own page for what REST does not report: a refusal, a redirect, and the indexing rules. */
export function probePageWithGet(wordpress: WordPress, path: string): Awaitable<ProbeResult | ForwardedResponse> {
  return wordpress.remember(`page-check:${path}`, async (connection, collector) => {
    const probed = await inspectPage(connection, path);
    // A rendered page is purged by its own posts' tags, so it need not inherit these. Its rebuild repeats the check.
    if (probed.kind === 'page' || probed.kind === 'file')
      collector.ownTags.push(cacheTags.siteStructure, cacheTags.anyChange);
    else collector.tag([cacheTags.siteStructure, cacheTags.anyChange]);
    collector.lowPriority = probed.kind !== 'page' || path.includes('?');
    return probed;
  });
}

/** As `probePageWithGet`, but with a HEAD request, which is cheaper and says nothing of indexing. */
export function probePageWithHead(wordpress: WordPress, path: string): Awaitable<ProbeResult> {
  return wordpress.remember(`probe:${path}`, async ({ client, site, links }, collector) => {
    collector.tag([cacheTags.siteStructure]);
    collector.lowPriority = true;
    return servesThemePages(site) ? probeUrl(client, links, path) : { kind: 'inconclusive' };
  });
}

async function inspectPage(connection: SourceConnection, path: string): Promise<ProbeResult | ForwardedResponse> {
  const { client } = connection;
  const page = await client.fetchPage(path).catch((error) => {
    if (error?.code !== 'too_large') throw error;
  });
  if (!page) return { kind: 'file' };
  // The PHP theme of a headless site may be broken. A HEAD request ends before it runs.
  const response = page.status === 500 ? await client.head(path) : page;
  const found = readPage(connection, path, response);

  const { link = '', 'x-redirect-by': redirectBy } = response.headers;
  const isOrdinary = found.kind === 'page' && !found.indexing?.robots?.includes('noindex');
  if (!isOrdinary && !redirectBy && !link.includes('api.w.org')) await assertRestAvailable(client);
  return found;
}

/** A firewall that intercepts every request is an outage. Its response must not be cached as WordPress's. */
async function assertRestAvailable(client: RestClient): Promise<void> {
  const { data } = await client.get<{ slug?: unknown } | null>(PING_ROUTE).catch(rethrowAsOutage);
  if (data?.slug === 'post') return;
  const message = `Something other than WordPress answers at ${client.url}. Exempt this server from the firewall.`;
  throw new WordPressError(message, { code: 'not_wordpress' });
}

function readPage(
  { client, site, links }: SourceConnection & { site: StockSite },
  path: string,
  response: HttpResponse,
): ProbeResult | ForwardedResponse {
  if (isRefusalStatus(response.status))
    return toForwardedResponse({ ...response, headers: contentHeaders(response.headers) }, site, path);
  const probed = toProbeResult(client, links, path, response);
  // The same path on another site is usually a frontend. That is ruled out only if this frontend's URL is known.
  const { location = '' } = response.headers;
  const isToOtherSite =
    site.urls.frontend &&
    URL.canParse(location) &&
    !isSameHost(location, site.urls.frontend) &&
    links.pathOf(location) === undefined;
  if (probed.kind === 'inconclusive' && isToOtherSite) return { kind: 'redirect', status: response.status, location };
  if (probed.kind !== 'page') return probed;

  const html = response.body.toString();
  const tags = readHeadTags(html.slice(0, html.search(/<\/head>|$/i)));
  const robots = tags
    .filter(({ key, value }) => key === 'robots' || (key === 'googlebot' && value.includes('noindex')))
    .map(({ value }) => value);
  const canonical = tags.find(({ key }) => key === 'link:canonical')?.value;
  return {
    ...probed,
    robotsTag: probed.robotsTag === site.backendRobotsTag ? undefined : probed.robotsTag,
    // Unknown if the PHP theme never calls wp_head().
    indexing:
      robots.length > 0 || canonical
        ? {
            robots: robots.join(', ') || undefined,
            canonical: canonical && absoluteLinkRewriter(site).toFrontend(canonical),
          }
        : undefined,
  };
}
