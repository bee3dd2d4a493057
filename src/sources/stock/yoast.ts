import { cacheTags } from '../../invalidation/index.ts';
import type { MainQuery } from '../../query/index.ts';
import type { Site } from '../../records/index.ts';
import { isDeniedOrMissing, isOutage, type RestParams } from '../../rest/index.ts';
import type { WordPress } from '../../wordpress/index.ts';
import { servesThemePages } from '../shared/site.ts';
import type { StockPost } from './types.ts';

type HeadRequest = [route: string, params: RestParams, tag: string];

const HEAD_ONLY = { _fields: 'yoast_head' };

/**
 * The head that Yoast SEO would print on the first page of a query, or ''. A post's record includes its head. An
 * archive's head is fetched separately, so that Yoast need not render one for each term in a long list.
 */
export async function yoastHead(wordpress: WordPress, site: Site, query: MainQuery): Promise<string> {
  const headOfPost = (post: StockPost) => post.seoHead ?? '';
  if (query.queried?.kind === 'post') return headOfPost(query.queried.record);
  const request = headRequestFor(site, query);
  const lacksYoast = query.posts.length > 0 && !query.posts.some(headOfPost);
  if (!request || lacksYoast || (query.posts.length === 0 && !servesThemePages(site))) return '';

  const [route, params, tag] = request;
  return wordpress.remember(`yoast:${route}:${params.url ?? ''}`, async ({ client, links }, collector) => {
    collector.tag([tag]);
    try {
      const { data } = await client.get<{ yoast_head?: unknown; html?: unknown } | null>(route, params);
      const head = data?.yoast_head ?? data?.html;
      return typeof head === 'string' ? links.rewriteHtml(head) : '';
    } catch (error) {
      if (isOutage(error) && !isDeniedOrMissing(error)) throw error;
      return '';
    }
  });
}

function headRequestFor(site: Site, { queried, flags }: MainQuery): HeadRequest | undefined {
  const forPath = (path: string): HeadRequest => ['/yoast/v1/get_head', { url: site.urls.home + path }, cacheTags.site];
  if (flags.includes('search') || flags.includes('404')) return undefined;
  if (queried?.kind === 'user')
    return [`/wp/v2/users/${queried.record.id}`, HEAD_ONLY, cacheTags.user(queried.record.id)];
  if (queried?.kind === 'term') {
    const { id, taxonomy } = queried.record;
    const route = site.taxonomies[taxonomy]?.route;
    return route && id ? [`${route}/${id}`, HEAD_ONLY, cacheTags.term(id)] : undefined;
  }
  const archive = queried?.kind === 'type' && site.types[queried.name]?.archive;
  if (archive) return forPath(archive);
  return flags.includes('front_page') ? forPath('/') : undefined;
}
