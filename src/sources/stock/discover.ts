import { LinkRewriter } from '../../links/index.ts';
import type { SiteOptions } from '../../records/index.ts';
import { isDeniedOrMissing, LOGIN_ERROR_CODES, type RestClient, WordPressError } from '../../rest/index.ts';
import { inspectHost, probeHomePage, toSiteUrls } from '../shared/inspect-host.ts';
import type { ProbeResult } from '../shared/probe-url.ts';
import { discoverTypesAndTaxonomies, type RestTaxonomy, type RestType } from './discover-types.ts';
import type { StockSite } from './types.ts';

interface RestIndex {
  name: string;
  description: string;
  url: string;
  home: string;
  gmt_offset: string | number;
  timezone_string: string;
  namespaces: string[];
  site_icon_url?: string;
  site_logo?: number;
  show_on_front?: string;
  page_on_front?: number;
  page_for_posts?: number;
  routes?: Record<string, { endpoints?: { args: { subtype?: { items: { enum: string[] } } } }[] }>;
}

const INDEX_FIELDS = [
  'name',
  'description',
  'url',
  'home',
  'gmt_offset',
  'timezone_string',
  'namespaces',
  'site_icon_url',
  'site_logo',
  'show_on_front',
  'page_on_front',
  'page_for_posts',
  // The search route's arguments say which types and taxonomies are public. The icons route came with WordPress 7.
  'routes./wp/v2/search',
  'routes./wp/v2/icons.methods',
];

/** The settings that a PHP theme uses. The route also has private ones, such as the administrator's e-mail address. */
const PUBLIC_SETTINGS = [
  'date_format',
  'time_format',
  'start_of_week',
  'language',
  'posts_per_page',
  'show_on_front',
  'page_on_front',
  'page_for_posts',
];

/** Reads the site's settings. The number of requests does not grow with the site's content. */
export async function discoverSite(
  client: RestClient,
  frontend: string,
  themeOptions: SiteOptions,
): Promise<StockSite> {
  const index = await readIndex(client);
  // The permalink structure is not known yet, so a link that ends in .php may be a post's.
  const urls = { ...toSiteUrls(client, index.home, index.url, frontend), pagesEndInPhp: true };
  const links = new LinkRewriter(urls);
  const [types, taxonomies, settings, home] = await Promise.all([
    client.get<Record<string, RestType>>('/wp/v2/types'),
    client.get<Record<string, RestTaxonomy>>('/wp/v2/taxonomies'),
    readSettings(client),
    probeHomePage(client, urls),
  ]);

  const { show_on_front, page_on_front, page_for_posts } = index;
  const options: SiteOptions = { ...themeOptions, ...settings };
  if (show_on_front) Object.assign(options, { show_on_front, page_on_front, page_for_posts });
  const publicNames = index.routes?.['/wp/v2/search']?.endpoints?.[0]?.args.subtype?.items.enum;
  const [structure, frontPage] = await Promise.all([
    discoverTypesAndTaxonomies(client, links, Object.values(types.data), Object.values(taxonomies.data), publicNames),
    findFrontPage(client, links, options, home),
    inspectHost(client, urls, home !== undefined),
  ]);

  return {
    name: index.name,
    description: index.description,
    urls: { ...urls, pagesEndInPhp: structure.permalinks.structure.endsWith('.php') },
    backendRobotsTag: home?.kind === 'page' ? home.robotsTag : undefined,
    timezone: index.timezone_string || Number(index.gmt_offset),
    version: versionOf(index, types.data),
    icon: index.site_icon_url ?? '',
    logo: Number(index.site_logo ?? 0),
    servesThemePages: home !== undefined,
    hasFeeds: home !== undefined,
    sidebars: [],
    webhookUrl: '',
    supportsMetaQueries: false,
    frontPage,
    showsPostsOnFront: options.show_on_front ? options.show_on_front === 'posts' : frontPage === 0,
    options,
    ...structure,
  };
}

async function readIndex(client: RestClient): Promise<RestIndex> {
  const { data } = await client.get<RestIndex | null>('/', { _fields: INDEX_FIELDS });
  if (data?.namespaces?.includes('wp/v2') && URL.canParse(data.home) && URL.canParse(data.url)) return data;
  throw new WordPressError(
    `${client.url} is not a WordPress site, or its REST API is switched off. Give the address of the site's home page.`,
    { code: 'not_wordpress' },
  );
}

async function readSettings(client: RestClient): Promise<SiteOptions> {
  if (!client.hasCredentials) return {};
  try {
    return (await client.get<SiteOptions>('/wp/v2/settings', { _fields: PUBLIC_SETTINGS }, { privileged: true })).data;
  } catch (cause) {
    if (cause instanceof WordPressError && cause.code === 'gate') {
      client.host.rejectsAppPassword = true;
      client.host.warnings.add(
        'basicAuth',
        'HTTP Basic authentication turns the Application Password away, so menus and settings are not read. Add WP_USERNAME with WP_APP_PASSWORD to its password file, or install the wp-node plugin.',
      );
      return {};
    }
    if (!isDeniedOrMissing(cause)) throw cause;
    throw new WordPressError(explainRefusedLogin(cause), { code: 'bad_credentials', cause });
  }
}

function explainRefusedLogin({ status, code }: WordPressError): string {
  if (status === 403)
    return 'WP_USERNAME may not read the settings. Use the Application Password of an administrator, or none.';
  const rejected = `WordPress did not accept WP_USERNAME and WP_APP_PASSWORD (${code}).`;
  return LOGIN_ERROR_CODES.includes(code)
    ? `${rejected} Check both, or make a new Application Password under Users → Profile.`
    : `${rejected} If both are right, the host strips the Authorization header: add "CGIPassAuth On" to .htaccess, or use the wp-node plugin, which needs neither.`;
}

async function findFrontPage(
  client: RestClient,
  links: LinkRewriter,
  options: SiteOptions,
  home?: ProbeResult,
): Promise<number> {
  if (options.show_on_front) return options.show_on_front === 'page' ? Number(options.page_on_front ?? 0) : 0;
  if (home?.kind === 'page' && home.hasRestLinks) return home.record?.id ?? 0;
  const params = { parent: 0, per_page: 100, orderby: 'id', order: 'asc', _fields: 'id,link' };
  const pages = await client.get<{ id: number; link: string }[]>('/wp/v2/pages', params);
  return pages.data.find((page) => links.pathOf(page.link) === '/')?.id ?? 0;
}

function versionOf(index: RestIndex, types: Record<string, RestType>): number {
  if (index.routes?.['/wp/v2/icons']) return 7;
  if (!index.show_on_front) return types.wp_block?.taxonomies.includes('wp_pattern_category') ? 6.4 : 6.1;
  return index.namespaces.includes('wp-abilities/v1') ? 6.9 : 6.8;
}
