import { cacheTags } from '../../invalidation/index.ts';
import { publicUrlOf } from '../../links/index.ts';
import type { RequestUrl } from '../../query/index.ts';
import type { Site } from '../../records/index.ts';
import { type Awaitable, percentDecode } from '../../support/index.ts';
import type { SourceConnection, WordPress } from '../../wordpress/index.ts';
import { backendPathOf } from './backend-redirects.ts';
import {
  type CrawlerFetchOptions,
  type CrawlerFileRequest,
  type CrawlerFileResult,
  fetchCrawlerFile,
} from './fetch-crawler-file.ts';
import { fetchOembed } from './oembed.ts';

const FEED = /\/(?:feed(?:\/[\w-]+)?|rdf|rss2?|atom)\/?$/;
/** The sitemaps of WordPress core, Yoast, Rank Math, All in One SEO, SEOPress, Jetpack and similar plugins. */
const SITEMAP = /^(?:\/index\.php)?\/(?:sitemaps?\/[\w-]+|[\w%-]*sitemap[\w%-]*|locations)\.(?:xml|xsl|rss|kml)$/i;
const PLUGIN_STYLESHEET = /^\/wp-content\/plugins(?:\/[\w-][\w.-]*)+\.xsl$/;
const EMBED_OR_TRACKBACK = /\/(?:embed|trackback)\/?$/;
const TEXT_FILE = /^\/(?:robots|ads|app-ads|llms|llms-full|humans|\.well-known\/security)\.txt$/;
const OEMBED_ROUTE = '/oembed/1.0/embed';
/** The query variables that request the same files under plain permalinks. */
const CRAWLER_QUERY_VARS = [
  'feed',
  'embed',
  'tb',
  'robots',
  'sitemap',
  'sitemap-stylesheet',
  'yoast-sitemap-xsl',
  'xsl',
];

/** Whether the query string requests something other than a page, whatever the path. */
export function hasCrawlerQueryVar(search: string): boolean {
  if (search === '') return false;
  const params = new URLSearchParams(search);
  return CRAWLER_QUERY_VARS.some((name) => params.getAll(name).at(-1));
}

/** Whether the web server might serve a static file at this path, without running WordPress. */
export function hasFileExtension(path: string, site: Site): boolean {
  const [extension] = /\.[^/.]+$/.exec(percentDecode(path)) ?? [];
  return extension !== undefined && path !== '/index.php' && !site.permalinks.structure.endsWith(extension);
}

/** The URLs that the site's own links use. Searches and other query strings have unlimited variants. */
const CANONICAL_CRAWLER_URL =
  /^(?!.*\/search\/)[^?]*$|^\/\?(?:robots=1|sitemap=index|feed=(?:comments-)?(?:rss2|atom))$/;

export function isCanonicalCrawlerUrl(url: string): boolean {
  return CANONICAL_CRAWLER_URL.test(url);
}

/** Feeds, sitemaps, robots.txt, embeds and similar files, which WordPress renders without the theme's views. */
export class CrawlerFiles {
  readonly #wordpress: WordPress;
  readonly #site: Site;
  readonly #options: CrawlerFetchOptions;

  constructor(wordpress: WordPress, site: Site, options: CrawlerFetchOptions) {
    this.#wordpress = wordpress;
    this.#site = site;
    this.#options = options;
  }

  /** Fetches a URL that looks like a feed or a sitemap. The URL may still be a page, such as /tag/rss/. */
  async find({ path, search }: RequestUrl): Promise<CrawlerFileResult | undefined> {
    const { icon } = this.#site;
    if (path === '/favicon.ico')
      return icon ? { kind: 'redirect', status: 302, location: icon } : this.fetch({ url: path });
    if (TEXT_FILE.test(path)) {
      const file = await this.fetch({ url: path, mayBeText: true });
      // WordPress has no rewrite rule for robots.txt in a folder, or under plain permalinks.
      const needsQuery = file.kind !== 'forwarded' && path === '/robots.txt';
      return needsQuery ? this.fetch({ url: '/?robots=1', mayBeText: true }) : file;
    }
    if (!hasCrawlerQueryVar(search) && ![FEED, SITEMAP, EMBED_OR_TRACKBACK].some((pattern) => pattern.test(path)))
      return undefined;
    if (!SITEMAP.test(path) && hasFileExtension(path, this.#site)) return undefined;
    return this.fetch({ url: path + search, mayBeText: path + search === '/?robots=1' });
  }

  /** As `find`, but only for the URLs at which the web server may have a static file. */
  async findStatic(url: RequestUrl): Promise<CrawlerFileResult | undefined> {
    const { path } = url;
    if (TEXT_FILE.test(path)) return this.fetch({ url: path, mayBeText: true });
    return path === '/favicon.ico' || SITEMAP.test(path) ? this.find(url) : undefined;
  }

  /** The oEmbed route and plugins' sitemap stylesheets, whose URLs are below /wp-json/ and /wp-content/. */
  async findInBackend({ path, search }: RequestUrl): Promise<CrawlerFileResult | undefined> {
    const route = path === '/' ? new URLSearchParams(search).get('rest_route') : path.split('/wp-json')[1];
    if (route === OEMBED_ROUTE)
      return this.#read(`oembed:${search}`, false, (connection) => fetchOembed(connection, search));
    const file = backendPathOf(this.#site, path);
    return file && PLUGIN_STYLESHEET.test(file) ? this.fetch({ url: file, inWordPressFolder: true }) : undefined;
  }

  fetch(params: CrawlerFileRequest): Awaitable<CrawlerFileResult> {
    return this.#read(`crawler-file:${JSON.stringify(params)}`, isCanonicalCrawlerUrl(params.url), (connection) =>
      fetchCrawlerFile(connection, { ...params, ...this.#options }),
    );
  }

  #read(
    key: string,
    isCanonical: boolean,
    fetch: (connection: SourceConnection) => Promise<CrawlerFileResult>,
  ): Awaitable<CrawlerFileResult> {
    return this.#wordpress.remember(key, async (connection, collector) => {
      // The response does not say which posts, terms and comments it depends on.
      collector.tag([cacheTags.anyChange, cacheTags.siteStructure]);
      const fetched = await fetch(connection);
      collector.lowPriority = !isCanonical || fetched.kind !== 'forwarded';
      if (fetched.kind === 'forwarded' && !publicUrlOf(connection.site)) {
        connection.warn(
          "Links in feeds, sitemaps and robots.txt are root-relative, which search engines refuse. Give the frontend's address as --public-url or WP_NODE_URL.",
        );
      }
      return fetched;
    });
  }
}
