import { readHeadTags } from '../../html/index.ts';
import { type PostRecord, pathBelowHome } from '../../records/index.ts';
import type { RestClient } from '../../rest/index.ts';
import { type Awaitable, urlBasePath } from '../../support/index.ts';
import type { WordPress } from '../../wordpress/index.ts';
import { probeUrl } from '../shared/probe-url.ts';
import { servesThemePages } from '../shared/site.ts';
import { measurePostsPerPage } from './posts-per-page.ts';

/** How many pages are tested as the posts page, on WordPress releases whose REST API does not name it. */
const POSTS_PAGE_CANDIDATES = 30;

// Settings that stock REST hides, but that WordPress's own pages show.

export function postsPerPage(wordpress: WordPress): Awaitable<number> {
  return wordpress.remember(
    'page-size',
    async ({ client, site }) => site.options.posts_per_page ?? measurePostsPerPage(client, site),
  );
}

/** Before 6.8 REST does not name the posts page, but it is the one page whose Link header names no record. */
export async function isPostsPage(wordpress: WordPress, page: PostRecord): Promise<boolean> {
  const site = await wordpress.site();
  if (page.type !== 'page' || site.showsPostsOnFront || page.id === site.frontPage) return false;
  if (site.options.page_for_posts !== undefined) return site.options.page_for_posts === page.id;
  return wordpress.remember(`is-posts-page:${page.id}`, async ({ client, links }) => {
    const probed = servesThemePages(site) ? await probeUrl(client, links, pathBelowHome(site, page.link)) : undefined;
    return probed?.kind === 'page' && probed.hasRestLinks && !probed.record;
  });
}

/** The id of the posts page, or 0. */
export async function postsPage(wordpress: WordPress): Promise<number> {
  const site = await wordpress.site();
  if (site.showsPostsOnFront) return 0;
  if (site.options.page_for_posts !== undefined) return site.options.page_for_posts;
  const { posts: pages } = await wordpress.posts.list({ types: ['page'], parents: [0], limit: POSTS_PAGE_CANDIDATES });
  // A posts page seldom has content of its own.
  for (const page of pages.toSorted((one, other) => one.content.length - other.content.length)) {
    if (await isPostsPage(wordpress, page)) return page.id;
  }
  return 0;
}

/** Whether "Discourage search engines" is ticked in WordPress, whatever the theme's options say. */
export function discouragesSearchEngines(wordpress: WordPress): Awaitable<boolean> {
  return wordpress.remember('discourages-crawlers', ({ client }) => discouragesCrawlers(client));
}

async function discouragesCrawlers(client: RestClient): Promise<boolean> {
  const read = async (url: string) => {
    const { status, body } = await client.fetchFromHost(urlBasePath(client.url) + url);
    return status === 200 ? body.toString() : '';
  };
  // The setting disables sitemaps, and robots.txt is much cheaper to fetch than a page.
  if (/^sitemap:/im.test(await read('/?robots=1'))) return false;
  const robots = readHeadTags(await read('/')).filter(({ key }) => key === 'robots');
  return robots.some(({ value }) => value.includes('noindex') && value.includes('nofollow'));
}
