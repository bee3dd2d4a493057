import type { Fetched } from '../wordpress/index.ts';
import { decode, type Site, type WordPress } from '../wordpress/index.ts';
import type { Address } from './address.ts';
import { belowWordPress } from './signposts.ts';

const FEED = /\/(?:feed(?:\/[\w-]+)?|rdf|rss2?|atom)\/?$/;
/** Core's, and those of Yoast, Rank Math, All in One SEO, SEOPress, Jetpack and their kin. */
const SITEMAP = /^(?:\/index\.php)?\/(?:sitemaps?\/[\w-]+|[\w%-]*sitemap[\w%-]*|locations)\.(?:xml|xsl|rss|kml)$/i;
const PLUGIN_STYLESHEET = /^\/wp-content\/plugins(?:\/[\w-][\w.-]*)+\.xsl$/;
const EMBED_OR_TRACKBACK = /\/(?:embed|trackback)\/?$/;
const TEXT_FILE = /^\/(?:robots|ads|app-ads|llms|humans|\.well-known\/security)\.txt$/;
const OEMBED_ROUTE = '/oembed/1.0/embed';
/** The same things under plain permalinks. */
const VARIABLES = ['feed', 'embed', 'tb', 'robots', 'sitemap', 'sitemap-stylesheet', 'yoast-sitemap-xsl', 'xsl'];

/** Whether the query string asks for something other than a page, whatever the path. */
export function asksForDocument(search: string): boolean {
  if (search === '') return false;
  const params = new URLSearchParams(search);
  return VARIABLES.some((name) => params.getAll(name).at(-1));
}

/** The two documents whose addresses are among WordPress's own machinery. */
export async function findBackendDocument(
  { frontEnd }: WordPress,
  site: Site,
  { path, search }: Address,
): Promise<Fetched | undefined> {
  const route = path === '/' ? new URLSearchParams(search).get('rest_route') : path.split('/wp-json')[1];
  if (route === OEMBED_ROUTE) return frontEnd.oembed(search);
  const file = belowWordPress(site, path);
  return file && PLUGIN_STYLESHEET.test(file)
    ? frontEnd.document({ address: file, inWordPressFolder: true })
    : undefined;
}

/** What WordPress has at an address that looks like a feed's or a sitemap's. It may yet be a page, as /tag/rss/ is. */
export async function findDocument(
  { frontEnd }: WordPress,
  site: Site,
  { path, search }: Address,
): Promise<Fetched | undefined> {
  if (path === '/favicon.ico') {
    return site.icon ? { kind: 'redirect', status: 302, location: site.icon } : frontEnd.document({ address: path });
  }
  if (TEXT_FILE.test(path)) {
    const file = await frontEnd.document({ address: path, mayBeText: true });
    // WordPress has no rule for robots.txt in a folder, or under plain permalinks.
    const isUnruled = file.kind !== 'document' && path === '/robots.txt';
    return isUnruled ? frontEnd.document({ address: '/?robots=1', mayBeText: true }) : file;
  }
  if (!asksForDocument(search) && ![FEED, SITEMAP, EMBED_OR_TRACKBACK].some((form) => form.test(path)))
    return undefined;
  if (!SITEMAP.test(path) && namesFile(path, site)) return undefined;
  return frontEnd.document({ address: path + search, mayBeText: path + search === '/?robots=1' });
}

/** As `findDocument`, but only for the addresses at which the web server may have a file of its own. */
export async function findStaticDocument(
  wordpress: WordPress,
  site: Site,
  address: Address,
): Promise<Fetched | undefined> {
  const { path } = address;
  if (TEXT_FILE.test(path)) return wordpress.frontEnd.document({ address: path, mayBeText: true });
  return path === '/favicon.ico' || SITEMAP.test(path) ? findDocument(wordpress, site, address) : undefined;
}

/** Whether the web server might answer with a file of its own, without asking WordPress. */
export function namesFile(path: string, site: Site): boolean {
  const [extension] = /\.[^/.]+$/.exec(decode(path)) ?? [];
  return extension !== undefined && path !== '/index.php' && !site.permalinks.structure.endsWith(extension);
}
