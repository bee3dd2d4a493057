import { hash } from 'node:crypto';
import type { z } from 'zod';
import { Links } from '../../links/index.ts';
import { CORE_STRINGS, type Site, type SiteOptions } from '../../records/index.ts';
import { type Client, isRefusal, PROTOCOL } from '../../rest/index.ts';
import { addressesOf, surveyWithPlugin } from '../shared/detect-host.ts';
import { ask, speaksWith, validate } from './api.ts';
import { schemas } from './schemas.ts';
import type { HeadlessRedirect, PluginSite } from './types.ts';
import { attempt } from './visit.ts';

/** What a theme offers to editors in wp-admin. */
export interface Offerings {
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

export interface Introduction {
  frontend: string;
  stated: SiteOptions;
  offerings(): Offerings;
  warn(message: string): void;
}

/** What the plugin says of the site, or nothing where there is no plugin that we can talk to. It changes nothing. */
export async function describeSite(client: Client, warn: Introduction['warn']): Promise<Description | undefined> {
  const answer = await ask(client, 'site', schemas.anything, { strings: CORE_STRINGS }).catch((error) => {
    if (error.code === 'wp_node_bad_secret') {
      warn('The wp-node plugin has another secret, or none, so it is not used. Give it the same WP_NODE_SECRET.');
    }
    // Whatever else is wrong, the stock API will meet it too, and say it better.
    return isRefusal(error) || error.code === 'not_json' ? null : Promise.reject(error);
  });
  const plugin = schemas.release.safeParse(answer).data?.plugin;
  if (!plugin) return undefined;
  const { version, protocol } = plugin;
  if (speaksWith(plugin)) {
    const description = validate('/wp-node/v1/site', schemas.site, answer);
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
export async function discoverPlugin(client: Client, introduction: Introduction): Promise<Site | undefined> {
  const { frontend, stated, warn } = introduction;
  let answer = await describeSite(client, warn);
  if (!answer) return undefined;

  const offerings = introduction.offerings();
  const digest = hash('sha1', JSON.stringify(offerings));
  if (answer.plugin.theme !== digest) {
    await ask(client, 'theme', schemas.anything, { ...offerings, hash: digest });
    // Which sidebars are in use depends on which there are.
    answer = (await describeSite(client, warn)) ?? answer;
  }

  return toSite(client, answer, frontend, stated);
}

export async function toSite(
  client: Client,
  answer: Description,
  frontend: string,
  stated: SiteOptions,
): Promise<PluginSite> {
  const { home, wordpress, fileFolders, menus, plugin, options, ...described } = answer;
  const addresses = {
    ...addressesOf(client, home, wordpress, frontend),
    fileFolders,
    pagesEndInPhp: described.permalinks.structure.endsWith('.php'),
  };
  const info = { menus, hasVisits: plugin.features.includes('visit') };
  const site = {
    ...described,
    addresses,
    options: { ...stated, ...options },
    webhookUrl: plugin.frontend,
    hasFeeds: true,
    supportsMetaQueries: true,
    hasPhpPages: await surveyWithPlugin(client, addresses),
    plugin: info,
  };
  if (site.hasPhpPages || !info.hasVisits) return site;
  return { ...site, plugin: { ...info, headless: await findHeadlessRedirect(client, site) } };
}

/**
 * The callback that sends every visitor to a frontend, and where to. It shows itself by sending even a missing page to
 * the same path elsewhere, or to the home of this frontend. A redirect to any other place may be to a login.
 */
async function findHeadlessRedirect(client: Client, site: Site): Promise<HeadlessRedirect | undefined> {
  const links = new Links(site.addresses);
  const question = { address: NO_SUCH_PAGE, quiet: true };
  const visited = await attempt({ client, site, links, warn() {} }, question).catch(() => undefined);
  if (visited?.outcome.kind !== 'redirect' || !visited.outcome.callback) return undefined;
  const { callback, location } = visited.outcome;
  const url = URL.parse(location);
  if (url?.search !== '') return undefined;
  const [bare, page] = [url.href.replace(/\/$/, ''), NO_SUCH_PAGE.slice(0, -1)];
  if (bare.endsWith(page)) return { callback, target: bare.slice(0, -page.length) };
  return [site.addresses.frontend, site.webhookUrl].includes(bare) ? { callback, target: bare } : undefined;
}
