import { isSameHost, LinkRewriter } from '../../links/index.ts';
import type { Redirect } from '../../query/index.ts';
import type { SiteUrls } from '../../records/index.ts';
import { PING_ROUTE, type RestClient, WordPressError } from '../../rest/index.ts';
import { type ProbeResult, probeUrl } from './probe-url.ts';

/** No site has a post with this id. */
const NO_SUCH_POST = '/?p=2147483647';

const EDITOR_CANNOT_SAVE =
  'The block editor looks for the REST API there, and cannot save. Install the wp-node plugin, or set Site Address back to WordPress.';

export function toSiteUrls(client: RestClient, home: string, wordpress: string, frontend: string): SiteUrls {
  const isKnownHost = isSameHost(client.url, home) || isSameHost(client.url, wordpress);
  // WordPress gives its own URL the scheme of the request, which inside a network may be http.
  const isHttps = home.startsWith('https:') && isSameHost(home, wordpress);
  return {
    home: home.replace(/\/$/, ''),
    wordpress: wordpress.replace(/\/$/, '').replace(/^http:/, isHttps ? 'https:' : 'http:'),
    frontend,
    ...(isKnownHost ? {} : { internal: client.url }),
  };
}

/**
 * Probes WordPress's own home page. Returns undefined if WordPress's own pages cannot be used to check URLs. The result
 * has a `robotsTag` only if every page has that header.
 */
export async function probeHomePage(client: RestClient, urls: SiteUrls): Promise<ProbeResult | undefined> {
  const { host } = client;
  const links = new LinkRewriter(urls);
  const probe = (path: string) => probeUrl(client, links, path).catch(ignoreBrokenPages);
  let home = await probe('/');
  // WordPress redirects another port or scheme to its own. So retry with its host name, unless that is the frontend's.
  if (home?.kind === 'inconclusive' && urls.internal && !host.hostHeader && !isHomeElsewhere(urls)) {
    host.hostHeader = new URL(urls.home);
    home = await probe('/').catch(() => undefined);
    if (!home || home.kind === 'inconclusive') host.hostHeader = undefined;
  }
  // A home page that redirects within the site, for example to a language, still counts as working.
  const next = home?.kind === 'redirect' && urls.home !== urls.frontend && pathOnFrontend(home, urls);
  const page = next ? await probe(next) : home;
  if (page?.kind !== 'page') return undefined;
  if (page.hasRestLinks && !next && !page.robotsTag) return page;
  const missing = await client.head(NO_SUCH_POST).catch(ignoreBrokenPages);
  // A holding page is served at every URL, or every URL redirects to it. PHP that has lost its headers looks the same.
  const redirectTarget = URL.parse(missing?.headers.location ?? '', client.url)?.href ?? '';
  const isHoldingPage = next ? links.pathOf(redirectTarget) === next : !page.hasRestLinks && missing?.status === 200;
  if (isHoldingPage) return undefined;
  const robotsTag = missing?.headers['x-robots-tag'] === page.robotsTag ? page.robotsTag : undefined;
  return { ...page, robotsTag };
}

function pathOnFrontend({ location }: Redirect, { frontend }: SiteUrls): string | undefined {
  return location.startsWith(`${frontend}/`) ? location.slice(frontend.length) : undefined;
}

/** Inspects the host of a site that has the plugin. Returns whether WordPress's own pages work. */
export async function inspectHostWithPlugin(client: RestClient, urls: SiteUrls): Promise<boolean> {
  const servesThemePages = (await probeHomePage(client, urls).catch(() => undefined)) !== undefined;
  await inspectHost(client, urls, servesThemePages, true);
  return servesThemePages;
}

/** The REST API still works when the PHP theme is broken, or the web server drops visitors' connections. */
function ignoreBrokenPages(error: WordPressError): undefined {
  if (error.code !== 'unreachable' && (error.status ?? 0) < 500) throw error;
}

function isHomeElsewhere({ home, wordpress, frontend }: SiteUrls): boolean {
  return home === frontend || !isSameHost(home, wordpress);
}

/** Warns about an unusual host setup. It runs once, and gives one warning for each cause. */
export async function inspectHost(
  client: RestClient,
  urls: SiteUrls,
  servesThemePages: boolean,
  hasPlugin = false,
): Promise<void> {
  const { host } = client;
  const { warnings } = host;
  if (host.isInspected) return;
  if (host.hasBasicAuth) await inspectBasicAuth(client);

  if (isHomeElsewhere(urls)) {
    const editor = hasPlugin || isSameHost(urls.home, urls.wordpress) ? '' : ` ${EDITOR_CANNOT_SAVE}`;
    warnings.add(
      'siteAddress',
      `WordPress's Site Address, ${urls.home}, is taken for the frontend's and is never called; requests go to ${client.url}. Keep WP_URL on WordPress itself.${editor}`,
    );
  } else if (urls.internal) {
    warnings.add(
      'siteAddress',
      `WordPress is reached at ${client.url} but calls itself ${urls.wordpress}. Its images and files are linked there, so check that visitors can reach that.`,
    );
  }
  const isExplained = isHomeElsewhere(urls) || host.headersAreLost || warnings.get('restUrl');
  if (!servesThemePages && !isExplained) {
    warnings.add(
      'phpPages',
      hasPlugin
        ? "WordPress's own front end is redirected or switched off. The plugin cancels a redirect to the frontend; visitors get any other answer, such as a login or a holding page. If that is not meant for them, let requests with the user agent wp-node through."
        : "WordPress's own front end is redirected or switched off, so its redirects, refusals and feeds are lost. Let requests with the user agent wp-node through.",
    );
  }
  if (servesThemePages && !isExplained && (await lacksWpJson(client))) {
    warnings.add('restUrl', `${client.url}/wp-json/ is missing or moved. Nothing need be done: ?rest_route= is used.`);
  }
  host.isInspected = true;
}

async function inspectBasicAuth(client: RestClient): Promise<void> {
  const user = await client.get<{ id?: number } | null>('/wp/v2/users/me', { _fields: 'id' }).catch(() => undefined);
  if (user?.data?.id) {
    throw new WordPressError(
      'The login for HTTP Basic authentication also logs in to WordPress, so pages would show what visitors may not see. Give WP_BASIC_AUTH a login of its own; an Application Password belongs in WP_APP_PASSWORD.',
      { code: 'logged_in' },
    );
  }
  client.host.warnings.add(
    'basicAuth',
    'WordPress is behind HTTP Basic authentication, so browsers will ask for it when they load its images. Exempt /wp-content/ and /wp-includes/ from it.',
  );
}

async function lacksWpJson(client: RestClient): Promise<boolean> {
  const response = await client.head(`/wp-json${PING_ROUTE}`).catch(() => undefined);
  return response !== undefined && response.status < 429 && !response.headers['content-type']?.includes('json');
}
