import { pageNumberOf } from '../../query/index.ts';
import type { CurrentPage, SourceHead, WordPress } from '../../wordpress/index.ts';
import { hasPhpPages } from '../shared/site.ts';
import { cleanHead, defaultRobots } from '../shared/template-tags/head.ts';
import { hasDiscourageSetting } from './hidden-settings.ts';
import type { StockQuery } from './types.ts';
import { yoastHead } from './yoast.ts';

/** What Yoast says of a first page, and is untrue of the later ones. */
const OF_FIRST_PAGE = /^(?:title|link:(?:canonical|prev|next)|og:url)$/;

/** Yoast's tags from the REST API, with the robots tag and canonical link of WordPress's own page. */
export async function stockHead(wordpress: WordPress, page: CurrentPage): Promise<SourceHead> {
  const { site } = page;
  const query: StockQuery = page.query;
  const [yoast, robots] = await Promise.all([yoastHead(wordpress, site, query), robotsOf(wordpress, page)]);
  const isLaterPage = pageNumberOf(query.vars) > 1;
  // A noindex on WordPress's own page may come from any plugin, so it overrules Yoast's tag.
  const head = cleanHead(
    yoast,
    (key) => (isLaterPage && OF_FIRST_PAGE.test(key)) || (key === 'robots' && robots.includes('noindex')),
  );
  const hasSeoPlugin = head.tags.length > 0;

  // WordPress gives every stored post a canonical link, so a post's page without one has had it removed.
  const indexing = query.flags.includes('singular') ? query.indexing : undefined;
  const isRemoved = (hasSeoPlugin && !isLaterPage) || (indexing && !indexing.canonical);
  return { ...head, hasSeoPlugin, robots, canonical: indexing?.canonical, decided: isRemoved ? ['canonical'] : [] };
}

async function robotsOf(wordpress: WordPress, page: CurrentPage): Promise<string> {
  const { site } = page;
  const query: StockQuery = page.query;
  const found = query.indexing?.robots;
  const themeOptions = site.options.blog_public;
  // A theme that states `blog_public` overrules the setting, which is often ticked only to hide the backend.
  const isOverruled = found?.includes('nofollow') && Number(themeOptions) && (await hasDiscourageSetting(wordpress));
  if (found && !isOverruled) return found;
  const isDiscouraged =
    themeOptions === undefined ? hasPhpPages(site) && (await hasDiscourageSetting(wordpress)) : !Number(themeOptions);
  return defaultRobots(page, isDiscouraged);
}
