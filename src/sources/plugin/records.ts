import type { z } from 'zod';
import type { PostList, RecordSource } from '../../records/index.ts';
import type { SourceConnection, WordPress } from '../../wordpress/index.ts';
import { callPluginRoute, validateResponse } from './api.ts';
import type { CachePolicy } from './cache-policy.ts';
import { rewriteCommentLinks, rewritePostLinks, rewriteRelatedLinks, rewriteTermOrUserLinks } from './record-links.ts';
import { schemas } from './schemas.ts';
import { type PluginPost, pluginInfoOf } from './types.ts';
import { visit } from './visit.ts';

/** Finds records through the plugin's routes. */
export function pluginRecords(wordpress: WordPress, connection: SourceConnection, policy: CachePolicy): RecordSource {
  const { client, site, links } = connection;
  const address = site.context?.address ?? '/';
  // A route runs within a visit, because plugins add the filters that hide text for pages and not for REST requests.
  const call = async <T>(route: string, schema: z.ZodType<T>, params: object): Promise<T> => {
    const result = pluginInfoOf(site)?.hasVisits ? await visit(connection, { address, route, params }) : undefined;
    if (result?.outcome.kind !== 'part') return callPluginRoute(client, route, schema, params);
    const { collector } = wordpress.cache;
    if (collector) policy.apply(result, address, collector);
    return validateResponse(route, schema, result.outcome.value);
  };
  const fetchPosts = async (route: string, params: object): Promise<PostList> => {
    const { posts, total, related } = await call(route, schemas.posts, params);
    return {
      posts: posts.map((post) => rewritePostLinks(post, links)),
      total,
      related: rewriteRelatedLinks(related, links),
    };
  };
  return {
    posts: (query) => fetchPosts('posts', query),
    adjacent: async ({ id }, adjacent) => (await fetchPosts('adjacent', { id, ...adjacent })).posts[0],
    terms: async (query) =>
      (await call('terms', schemas.terms, query)).map((term) => rewriteTermOrUserLinks(term, links)),
    paddedCounts: async (taxonomy, ids) =>
      pluginInfoOf(site)?.hasVisits ? call('counts', schemas.counts, { taxonomy, ids }) : undefined,
    users: async (by) => (await call('users', schemas.users, by)).map((user) => rewriteTermOrUserLinks(user, links)),
    comments: async (query) =>
      (await call('comments', schemas.comments, query)).map((comment) => rewriteCommentLinks(comment, links)),
    async commentCounts(ids) {
      const { posts } = await fetchPosts('posts', { types: Object.keys(site.types), ids, isById: true });
      return new Map(posts.map((post: PluginPost) => [post.id, post.php?.commentCount ?? 0]));
    },
    menus: async () => pluginInfoOf(site)?.menus ?? [],
    async menuItems({ id }) {
      const { items, ...rest } = await call('menu', schemas.menu, { id });
      return { items: items.map((item) => ({ ...item, url: item.url && links.toFrontend(item.url) })), ...rest };
    },
  };
}
