import type { PostList, RecordSource } from '../../records/index.ts';
import type { Connection, Source, WordPress } from '../../wordpress/index.ts';
import { CrawlerFiles } from '../shared/crawler-files.ts';
import { resolveUrl } from '../shared/resolve.ts';
import { hasPhpPages } from '../shared/site.ts';
import { submitComment } from '../shared/submit-comment.ts';
import { callPluginRoute } from './api.ts';
import type { CachePolicy } from './cache-policy.ts';
import { PageParts } from './page-parts.ts';
import { rewriteCommentLinks, rewritePostLinks, rewriteRelatedLinks, rewriteTermOrUserLinks } from './record-links.ts';
import { PluginRouter } from './router.ts';
import { schemas } from './schemas.ts';
import { pluginTemplateTags } from './template-tags.ts';
import { type PluginPost, pluginOf } from './types.ts';

export interface PluginOptions {
  /** The blocks that the theme has views for. */
  blocks(): string[];
  /** The views that can replace a plugin's template. */
  views(): string[];
  policy: CachePolicy;
}

/** WordPress with the companion plugin, which runs the real main query and template tags. */
export function pluginSource(wordpress: WordPress, connection: Connection, options: PluginOptions): Source {
  const { site } = connection;
  const hasVisits = pluginOf(site)?.hasVisits ?? false;
  // On a site that redirects all visitors, plugin 0.1.0 lets a request with this header through.
  const headers = hasVisits || hasPhpPages(site) ? undefined : { 'x-wp-node-quiet': '1' };
  // Only a visit can tell a maintenance plugin's 503 from an outage.
  const files = new CrawlerFiles(wordpress, site, { headers, ignoresFailures: hasVisits });
  const router = new PluginRouter(wordpress, site, files, options);
  const records = pluginRecords(connection);
  return {
    ...records,
    templateTags: pluginTemplateTags(wordpress, new PageParts(wordpress, options.blocks, options.policy), hasVisits),
    resolve: (url) => resolveUrl(connection, files, url, (pageUrl) => router.resolve(pageUrl)),
    preview: (token, thumbnail) => router.preview(token, thumbnail),
    postsPerPage: () => site.options.posts_per_page ?? 10,
    postsPage: () => (site.showsPostsOnFront ? 0 : (site.options.page_for_posts ?? 0)),
    submitComment: (submission) => submitComment(connection, records, submission),
  };
}

function pluginRecords({ client, site, links }: Connection): RecordSource {
  const fetchPosts = async (route: string, params: object): Promise<PostList> => {
    const { posts, total, related } = await callPluginRoute(client, route, schemas.posts, params);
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
      (await callPluginRoute(client, 'terms', schemas.terms, query)).map((term) => rewriteTermOrUserLinks(term, links)),
    users: async (by) =>
      (await callPluginRoute(client, 'users', schemas.users, by)).map((user) => rewriteTermOrUserLinks(user, links)),
    comments: async (query) =>
      (await callPluginRoute(client, 'comments', schemas.comments, query)).map((comment) =>
        rewriteCommentLinks(comment, links),
      ),
    async commentCounts(ids) {
      const { posts } = await fetchPosts('posts', { types: Object.keys(site.types), ids });
      return new Map(posts.map((post: PluginPost) => [post.id, post.php?.commentCount ?? 0]));
    },
    menus: async () => pluginOf(site)?.menus ?? [],
    async menuItems({ id }) {
      const { items, hidden } = await callPluginRoute(client, 'menu', schemas.menu, { id });
      return { items: items.map((item) => ({ ...item, url: item.url && links.toFrontend(item.url) })), hidden };
    },
  };
}
