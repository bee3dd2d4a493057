import type { PostList, RecordSource } from '../../records/index.ts';
import type { Connection, Source, WordPress } from '../../wordpress/index.ts';
import { CrawlerFiles } from '../shared/crawler-files.ts';
import { resolveUrl } from '../shared/resolve.ts';
import { hasPhpPages } from '../shared/site.ts';
import { submitComment } from '../shared/submit-comment.ts';
import { ask } from './api.ts';
import type { CachePolicy } from './cache-policy.ts';
import { Markups } from './page-parts.ts';
import { adoptComment, adoptOwner, adoptPost, adoptRelated } from './record-links.ts';
import { PluginRouter } from './router.ts';
import { schemas } from './schemas.ts';
import { pluginTemplateTags } from './template-tags.ts';
import { type PluginPost, pluginOf } from './types.ts';

export interface PluginOptions {
  /** The blocks that the theme has views for. */
  blocks(): string[];
  /** The views that could take the place of a plugin's template. */
  views(): string[];
  policy: CachePolicy;
}

/** WordPress with the companion plugin, which runs the real main query and template tags. */
export function pluginSource(wordpress: WordPress, connection: Connection, options: PluginOptions): Source {
  const { site } = connection;
  const hasVisits = pluginOf(site)?.hasVisits ?? false;
  // Where WordPress sends all visitors away, plugin 0.1.0 lets a request with this header through.
  const headers = hasVisits || hasPhpPages(site) ? undefined : { 'x-wp-node-quiet': '1' };
  // Only a visit can tell a maintenance plugin's 503 from an outage.
  const files = new CrawlerFiles(wordpress, site, { headers, ignoresFailures: hasVisits });
  const router = new PluginRouter(wordpress, site, files, options);
  const records = pluginRecords(connection);
  return {
    ...records,
    templateTags: pluginTemplateTags(wordpress, new Markups(wordpress, options.blocks, options.policy), hasVisits),
    resolve: (address) => resolveUrl(connection, files, address, (given) => router.resolve(given)),
    preview: (token, thumbnail) => router.preview(token, thumbnail),
    postsPerPage: () => site.options.posts_per_page ?? 10,
    postsPage: () => (site.showsPostsOnFront ? 0 : (site.options.page_for_posts ?? 0)),
    submitComment: (submission) => submitComment(connection, records, submission),
  };
}

function pluginRecords({ client, site, links }: Connection): RecordSource {
  const askForPosts = async (route: string, question: object): Promise<PostList> => {
    const { posts, total, related } = await ask(client, route, schemas.posts, question);
    return { posts: posts.map((post) => adoptPost(post, links)), total, related: adoptRelated(related, links) };
  };
  return {
    posts: (query) => askForPosts('posts', query),
    adjacent: async ({ id }, neighbour) => (await askForPosts('adjacent', { id, ...neighbour })).posts[0],
    terms: async (query) => (await ask(client, 'terms', schemas.terms, query)).map((term) => adoptOwner(term, links)),
    users: async (by) => (await ask(client, 'users', schemas.users, by)).map((user) => adoptOwner(user, links)),
    comments: async (query) =>
      (await ask(client, 'comments', schemas.comments, query)).map((one) => adoptComment(one, links)),
    async commentCounts(ids) {
      const { posts } = await askForPosts('posts', { types: Object.keys(site.types), ids });
      return new Map(posts.map((post: PluginPost) => [post.id, post.printed?.commentCount ?? 0]));
    },
    menus: async () => pluginOf(site)?.menus ?? [],
    async menuItems({ id }) {
      const { items, hidden } = await ask(client, 'menu', schemas.menu, { id });
      return { items: items.map((item) => ({ ...item, url: item.url && links.toFrontend(item.url) })), hidden };
    },
  };
}
