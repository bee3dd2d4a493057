import { hash } from 'node:crypto';
import type { z } from 'zod';
import { LinkRewriter } from '../../links/index.ts';
import { CORE_STRINGS, type Site, type SiteOptions } from '../../records/index.ts';
import { isDeniedOrMissing, PROTOCOL, type RestClient } from '../../rest/index.ts';
import { inspectHostWithPlugin, toSiteUrls } from '../shared/inspect-host.ts';
import { callPluginRoute, isProtocolCompatible, validateResponse } from './api.ts';
import { schemas } from './schemas.ts';
import type { HeadlessRedirect, PluginSite } from './types.ts';
import { visitOnce } from './visit.ts';

/** What a theme offers to editors in wp-admin. */
export interface ThemeSupport {
  /** Labels by location. */
  menus: Record<string, string>;
  sidebars: Record<string, object>;
  imageSizes: Record<string, object>;
  /** By the file name that WordPress stores. */
  templates: Record<string, { name: string; types: string[] }>;
}

type Description = z.infer<typeof schemas.site>;

/** No site has a page here. */
const NO_SUCH_PAGE = '/wp-node-no-such-page/';

export interface DiscoveryOptions {
  frontend: string;
  themeOptions: SiteOptions;
  themeSupport(): ThemeSupport;
  warn(message: string): void;
}

/** What the plugin says of the site, or nothing where there is no plugin that we can talk to. It changes nothing. */
export async function fetchSiteDescription(
  client: RestClient,
  warn: DiscoveryOptions['warn'],
): Promise<Description | undefined> {
  const answer = await callPluginRoute(client, 'site', schemas.anything, { strings: CORE_STRINGS }).catch((error) => {
    if (error.code === 'wp_node_bad_secret') {
      warn('The wp-node plugin has another secret, or none, so it is not used. Give it the same WP_NODE_SECRET.');
    }
    // Whatever else is wrong, the stock API will meet it too, and say it better.
    return isDeniedOrMissing(error) || error.code === 'not_json' ? null : Promise.reject(error);
  });
  const plugin = schemas.release.safeParse(answer).data?.plugin;
  if (!plugin) return undefined;
  const { version, protocol } = plugin;
  if (isProtocolCompatible(plugin)) {
    const description = validateResponse('/wp-node/v1/site', schemas.site, answer);
    if (!description.plugin.features.includes('visit')) {
      warn(
        `The wp-node plugin ${version} is too old to protect pages that other plugins hide from visitors. Update it with the zip from \`wp-node plugin\`.`,
      );
    }
    return description;
  }
  const cure = protocol < PROTOCOL ? 'Update the plugin with the zip from `wp-node plugin`.' : 'Update this server.';
  warn(`The wp-node plugin ${version} and this server cannot work together, so it is not used. ${cure}`);
  return undefined;
}

/** The site as the plugin describes it, once the plugin knows what the theme offers. */
export async function discoverPlugin(client: RestClient, options: DiscoveryOptions): Promise<Site | undefined> {
  const { frontend, themeOptions, warn } = options;
  let answer = await fetchSiteDescription(client, warn);
  if (!answer) return undefined;

  const themeSupport = options.themeSupport();
  const digest = hash('sha1', JSON.stringify(themeSupport));
  if (answer.plugin.theme !== digest) {
    await callPluginRoute(client, 'theme', schemas.anything, { ...themeSupport, hash: digest });
    // Which sidebars are in use depends on which there are.
    answer = (await fetchSiteDescription(client, warn)) ?? answer;
  }

  return toSite(client, answer, frontend, themeOptions);
}

export async function toSite(
  client: RestClient,
  answer: Description,
  frontend: string,
  themeOptions: SiteOptions,
): Promise<PluginSite> {
  const { home, wordpress, fileFolders, menus, plugin, options, ...described } = answer;
  const urls = {
    ...toSiteUrls(client, home, wordpress, frontend),
    fileFolders,
    pagesEndInPhp: described.permalinks.structure.endsWith('.php'),
  };
  const info = { menus, hasVisits: plugin.features.includes('visit') };
  const site = {
    ...described,
    urls,
    options: { ...themeOptions, ...options },
    webhookUrl: plugin.frontend,
    hasFeeds: true,
    supportsMetaQueries: true,
    hasPhpPages: await inspectHostWithPlugin(client, urls),
    plugin: info,
  };
  if (site.hasPhpPages || !info.hasVisits) return site;
  return { ...site, plugin: { ...info, headless: await findHeadlessRedirect(client, site) } };
}

/**
 * The callback that sends every visitor to a frontend, and where to. It shows itself by sending even a missing page to
 * the same path elsewhere, or to the home of this frontend. A redirect to any other place may be to a login.
 */
async function findHeadlessRedirect(client: RestClient, site: Site): Promise<HeadlessRedirect | undefined> {
  const links = new LinkRewriter(site.urls);
  const params = { address: NO_SUCH_PAGE, quiet: true };
  const visited = await visitOnce({ client, site, links, warn() {} }, params).catch(() => undefined);
  if (visited?.outcome.kind !== 'redirect' || !visited.outcome.callback) return undefined;
  const { callback, location } = visited.outcome;
  const url = URL.parse(location);
  if (url?.search !== '') return undefined;
  const [bare, page] = [url.href.replace(/\/$/, ''), NO_SUCH_PAGE.slice(0, -1)];
  if (bare.endsWith(page)) return { callback, target: bare.slice(0, -page.length) };
  return [site.urls.frontend, site.webhookUrl].includes(bare) ? { callback, target: bare } : undefined;
}
