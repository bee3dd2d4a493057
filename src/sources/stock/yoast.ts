import { cacheTags } from '../../invalidation/index.ts';
import type { MainQuery } from '../../query/index.ts';
import type { Site } from '../../records/index.ts';
import { isDeniedOrMissing, isOutage, type RestParams } from '../../rest/index.ts';
import type { WordPress } from '../../wordpress/index.ts';
import { hasPhpPages } from '../shared/site.ts';
import type { StockPost } from './types.ts';

type Question = [route: string, params: RestParams, tag: string];

const HEAD_ONLY = { _fields: 'yoast_head' };

/**
 * What Yoast SEO would print on the first page of a query, or nothing. A post brings its own.
 * An archive's is asked for apart, so that no long list of terms has to wait for one for each.
 */
export async function yoastHead(wordpress: WordPress, site: Site, query: MainQuery): Promise<string> {
  const headOfPost = (post: StockPost) => post.seoHead ?? '';
  if (query.queried?.kind === 'post') return headOfPost(query.queried.record);
  const visitParams = questionOf(site, query);
  const isAbsent = query.posts.length > 0 && !query.posts.some(headOfPost);
  if (!visitParams || isAbsent || (query.posts.length === 0 && !hasPhpPages(site))) return '';

  const [route, params, tag] = visitParams;
  return wordpress.remember(`yoast:${route}:${params.url ?? ''}`, async ({ client, links }, collector) => {
    collector.tag([tag]);
    try {
      const { data } = await client.get<{ yoast_head?: unknown; html?: unknown } | null>(route, params);
      const head = data?.yoast_head ?? data?.html;
      return typeof head === 'string' ? links.rewriteHead(head) : '';
    } catch (error) {
      if (isOutage(error) && !isDeniedOrMissing(error)) throw error;
      return '';
    }
  });
}

function questionOf(site: Site, { queried, flags }: MainQuery): Question | undefined {
  const at = (path: string): Question => ['/yoast/v1/get_head', { url: site.urls.home + path }, cacheTags.site];
  if (flags.includes('search') || flags.includes('404')) return undefined;
  if (queried?.kind === 'user')
    return [`/wp/v2/users/${queried.record.id}`, HEAD_ONLY, cacheTags.user(queried.record.id)];
  if (queried?.kind === 'term') {
    const { id, taxonomy } = queried.record;
    const route = site.taxonomies[taxonomy]?.route;
    return route && id ? [`${route}/${id}`, HEAD_ONLY, cacheTags.term(id)] : undefined;
  }
  const archive = queried?.kind === 'type' && site.types[queried.name]?.archive;
  if (archive) return at(archive);
  return flags.includes('front_page') ? at('/') : undefined;
}
