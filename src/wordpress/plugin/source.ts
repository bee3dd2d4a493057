import type { Connection } from '../reader.ts';
import type { PostList, Source } from '../source.ts';
import { ask } from './ask.ts';
import { adoptComment, adoptOwner, adoptPost, adoptRelated } from './records.ts';
import { schemas } from './schemas.ts';

/** The companion plugin, which answers each question in one request. */
export function pluginSource({ client, site, links }: Connection): Source {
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
      return new Map(posts.map((post) => [post.id, post.printed?.commentCount ?? 0]));
    },
    menus: async () => site.plugin?.menus ?? [],
    async menuItems({ id }) {
      const { items, hidden } = await ask(client, 'menu', schemas.menu, { id });
      return { items: items.map((item) => ({ ...item, url: item.url && links.toFrontend(item.url) })), hidden };
    },
  };
}
