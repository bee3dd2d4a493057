import { hash } from 'node:crypto';
import type { z } from 'zod';
import { LinkRewriter } from '../../links/index.ts';
import { CORE_STRINGS, type Site, type SiteOptions } from '../../records/index.ts';
import { isDeniedOrMissing, PROTOCOL, type RestClient } from '../../rest/index.ts';
import { inspectHostWithPlugin, toSiteUrls } from '../shared/inspect-host.ts';
import { callPluginRoute, isProtocolCompatible, validateResponse } from './api.ts';
import { schemas } from './schemas.ts';
import type { HeadlessRedirect, PluginSite } from './types.ts';
import { reachesPlugin, visit, visitOnce } from './visit.ts';

/** What a theme registers for editors in wp-admin. */
export interface ThemeSupport {
  /** Labels by location. */
  menus: Record<string, string>;
  sidebars: Record<string, object>;
  imageSizes: Record<string, object>;
  /** Page templates, by the file name that WordPress stores. */
  templates: Record<string, { name: string; types: string[] }>;
  /** The content of theme.json. */
  json?: object;
  /** Paths below the frontend's URL. */
  editorStyles?: string[];
}

export type SiteDescription = z.infer<typeof schemas.site>;

/** A path at which no site has a page. */
const NO_SUCH_PAGE = '/wp-node-no-such-page/';

export interface DiscoveryOptions {
  frontend: string;
  themeOptions: SiteOptions;
  themeSupport(): ThemeSupport;
  warn(message: string): void;
}

/**
 * Reads the plugin's description of the site, or undefined if there is no usable plugin.
 * @param usesReads Makes the plugin prepare to report reads and writes. Without it, the request changes nothing.
 */
export async function fetchSiteDescription(
  client: RestClient,
  warn: DiscoveryOptions['warn'],
  usesReads = false,
): Promise<SiteDescription | undefined> {
  const params = { strings: CORE_STRINGS, usesReads };
  const response = await callPluginRoute(client, 'site', schemas.anything, params).catch((error) => {
    if (error.code === 'wp_node_bad_secret') {
      warn('The wp-node plugin has another secret, or none, so it is not used. Give it the same WP_NODE_SECRET.');
    }
    // For these errors, discovery through stock REST will fail too, with a clearer message.
    return isDeniedOrMissing(error) || error.code === 'not_json' ? null : Promise.reject(error);
  });
  const plugin = schemas.release.safeParse(response).data?.plugin;
  if (!plugin) return undefined;
  const { version, protocol } = plugin;
  if (isProtocolCompatible(plugin)) {
    const description = validateResponse('/wp-node/v1/site', schemas.site, response);
    if (!description.plugin.features.includes('visit')) {
      warn(
        `The wp-node plugin ${version} is too old to protect pages that other plugins hide from visitors. Update it with the zip from \`wp-node plugin\`.`,
      );
    }
    return description;
  }
  const fix = protocol < PROTOCOL ? 'Update the plugin with the zip from `wp-node plugin`.' : 'Update this server.';
  warn(`The wp-node plugin ${version} and this server cannot work together, so it is not used. ${fix}`);
  return undefined;
}

/** Discovers the site through the plugin, and registers the theme's support if it has changed. */
export async function discoverPlugin(client: RestClient, options: DiscoveryOptions): Promise<Site | undefined> {
  const { frontend, themeOptions, warn } = options;
  let description = await fetchSiteDescription(client, warn, true);
  if (!description) return undefined;

  const themeSupport = options.themeSupport();
  const digest = hash('sha1', JSON.stringify(themeSupport));
  if (description.plugin.theme !== digest) {
    await callPluginRoute(client, 'theme', schemas.anything, { ...themeSupport, hash: digest });
    // The active sidebars depend on the registered ones, so read the description again.
    description = (await fetchSiteDescription(client, warn, true)) ?? description;
  }

  const site = await toSite(client, description, frontend, themeOptions);
  if (description.plugin.needsSample) {
    // A missing page reads what every page reads, and little else. Without the sample, pages only have more tags.
    const connection = { client, site, links: new LinkRewriter(site.urls), warn };
    await visit(connection, { address: NO_SUCH_PAGE, sample: true }).catch(() => undefined);
  }
  return site;
}

export async function toSite(
  client: RestClient,
  description: SiteDescription,
  frontend: string,
  themeOptions: SiteOptions,
): Promise<PluginSite> {
  const {
    home,
    wordpress,
    fileFolders,
    backend,
    menus,
    plugin,
    options,
    contextKey,
    network,
    blockStyles = [],
    ...settings
  } = description;
  const urls = {
    ...toSiteUrls(client, home, wordpress, frontend),
    fileFolders,
    otherSites: network?.sites.filter(({ id }) => id !== network.current),
    pagesEndInPhp: settings.permalinks.structure.endsWith('.php'),
  };
  const hasVisits = plugin.features.includes('visit');
  const servesThemePages = await inspectHostWithPlugin(client, urls);
  const info = {
    menus,
    hasVisits,
    backend,
    contextKey,
    blockStyles,
    hasCalls: plugin.features.includes('calls'),
    visitsAtOwnUrl: hasVisits && (servesThemePages || (await reachesPlugin(client, '/', false).catch(() => false))),
  };
  const site = {
    ...settings,
    urls,
    network: network ?? undefined,
    options: { ...themeOptions, ...options },
    webhookUrl: plugin.frontend,
    hasFeeds: true,
    supportsMetaQueries: true,
    servesThemePages,
    plugin: info,
  };
  if (site.servesThemePages || !info.hasVisits) return site;
  return { ...site, plugin: { ...info, headless: await findHeadlessRedirect(client, site) } };
}

/**
 * Finds the PHP callback that redirects every visitor to a frontend, and its target. Such a callback redirects even a
 * missing page, to the same path elsewhere or to this frontend's home. Any other target may be a login.
 */
async function findHeadlessRedirect(client: RestClient, site: Site): Promise<HeadlessRedirect | undefined> {
  const links = new LinkRewriter(site.urls);
  const params = { address: NO_SUCH_PAGE, quiet: true };
  const result = await visitOnce({ client, site, links, warn() {} }, params).catch(() => undefined);
  if (result?.outcome.kind !== 'redirect' || !result.outcome.callback) return undefined;
  const { callback, location } = result.outcome;
  const url = URL.parse(location);
  if (url?.search !== '') return undefined;
  const [targetUrl, page] = [url.href.replace(/\/$/, ''), NO_SUCH_PAGE.slice(0, -1)];
  if (targetUrl.endsWith(page)) return { callback, target: targetUrl.slice(0, -page.length) };
  return [site.urls.frontend, site.webhookUrl].includes(targetUrl) ? { callback, target: targetUrl } : undefined;
}
