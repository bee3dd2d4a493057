import { pageNumberOf } from '../../query/index.ts';
import type { CurrentPage, SourceHead, WordPress } from '../../wordpress/index.ts';
import { servesThemePages } from '../shared/site.ts';
import { cleanHead, defaultRobots } from '../shared/template-tags/head.ts';
import { discouragesSearchEngines } from './inferred-settings.ts';
import type { StockQuery } from './types.ts';
import { yoastHead } from './yoast.ts';

/** Yoast's tags that are correct only for the first page of a query. */
const FIRST_PAGE_ONLY = /^(?:title|link:(?:canonical|prev|next)|og:url)$/;

/** Yoast's tags from the REST API, with the robots tag and canonical link of WordPress's own page. */
export async function stockHead(wordpress: WordPress, page: CurrentPage): Promise<SourceHead> {
  const { site } = page;
  const query: StockQuery = page.query;
  const [yoast, robots] = await Promise.all([yoastHead(wordpress, site, query), robotsOf(wordpress, page)]);
  const isLaterPage = pageNumberOf(query.vars) > 1;
  // A noindex on WordPress's own page may come from any plugin, so it overrules Yoast's tag.
  const head = cleanHead(
    yoast,
    (key) => (isLaterPage && FIRST_PAGE_ONLY.test(key)) || (key === 'robots' && robots.includes('noindex')),
  );
  const hasSeoPlugin = head.tags.length > 0;

  // WordPress prints a canonical link for every stored post, so a missing one was removed on purpose.
  const indexing = query.flags.includes('singular') ? query.indexing : undefined;
  const isCanonicalDecided = (hasSeoPlugin && !isLaterPage) || (indexing && !indexing.canonical);
  return {
    ...head,
    hasSeoPlugin,
    robots,
    canonical: indexing?.canonical,
    omittedLinks: isCanonicalDecided ? ['canonical'] : [],
  };
}

async function robotsOf(wordpress: WordPress, page: CurrentPage): Promise<string> {
  const { site } = page;
  const query: StockQuery = page.query;
  const pageRobots = query.indexing?.robots;
  const blogPublic = site.options.blog_public;
  // A theme that sets `blog_public` overrides the setting, which is often ticked only to hide the backend.
  const isOverruled =
    pageRobots?.includes('nofollow') && Number(blogPublic) && (await discouragesSearchEngines(wordpress));
  if (pageRobots && !isOverruled) return pageRobots;
  const isDiscouraged =
    blogPublic === undefined
      ? servesThemePages(site) && (await discouragesSearchEngines(wordpress))
      : !Number(blogPublic);
  return defaultRobots(page, isDiscouraged);
}
