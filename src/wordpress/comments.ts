import { isRefusal } from './errors.ts';
import type { Connection, Reader } from './reader.ts';
import { type CommentRecord, largestAvatar, type PostRecord, toSqlDate } from './records.ts';
import { Batch } from './rest/batch.ts';
import type { Params } from './rest/client.ts';
import { readCollection, type Window } from './rest/collection.ts';
import { tags } from './tags.ts';

export interface CommentQuery extends Window {
  post?: number;
  parent?: number;
  order: 'asc' | 'desc';
}

interface RestComment {
  id: number;
  post: number;
  parent: number;
  type: string;
  author: number;
  author_name: string;
  author_url: string;
  author_avatar_urls?: Record<string, string>;
  date: string;
  date_gmt: string;
  content: { rendered: string };
}

const FIELDS = 'id,post,parent,type,author,author_name,author_url,author_avatar_urls,date,date_gmt,content';

/** Approved comments. Stock REST keeps pingbacks, and comments on protected posts, from visitors. */
export class Comments {
  readonly #reader: Reader;
  readonly #counts = new Batch<number, number>((posts) => this.#count(posts));

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  list(query: CommentQuery): Promise<CommentRecord[]> {
    return this.#reader.read(`comments:${JSON.stringify(query)}`, async (connection, trace) => {
      const { post, parent, order } = query;
      const found = await fetchComments<RestComment>(connection, { post, parent, order, _fields: FIELDS }, query);
      const posts = post ? [post] : found.data.map((comment) => comment.post);
      trace.tag([tags.comments(post ?? 'all'), ...posts.map(tags.post)]);
      trace.tag(found.data.filter((comment) => comment.author).map((comment) => tags.user(comment.author)));
      return found.data.map((comment) => ({
        id: comment.id,
        post: comment.post,
        parent: comment.parent,
        type: comment.type,
        user: comment.author,
        author: comment.author_name,
        authorUrl: comment.author_url && connection.links.toFrontend(comment.author_url),
        avatar: largestAvatar(comment.author_avatar_urls),
        date: toSqlDate(comment.date),
        dateGmt: toSqlDate(comment.date_gmt),
        content: connection.links.inHtml(comment.content.rendered),
      }));
    });
  }

  async count(post: PostRecord): Promise<number> {
    // Naming one protected post would get the whole batch refused.
    if (post.isProtected) return 0;
    return this.#reader.read(`comment-count:${post.id}`, async (_, trace) => {
      trace.tag([tags.comments(post.id), tags.post(post.id)]);
      return (await this.#counts.get(post.id)) ?? 0;
    });
  }

  async #count(posts: number[]): Promise<Map<number, number>> {
    const connection = await this.#reader.connection();
    const [only] = posts;
    if (only && posts.length === 1) {
      const { total } = await fetchComments(connection, { post: only, _fields: 'id' }, { limit: 1 });
      return new Map([[only, total]]);
    }
    const { data } = await fetchComments<{ post: number }>(connection, { post: posts, _fields: 'post' });
    const counts = new Map<number, number>();
    for (const { post } of data) counts.set(post, (counts.get(post) ?? 0) + 1);
    return counts;
  }
}

/** Plugins that switch comments off remove the route. */
function fetchComments<T>({ client }: Connection, params: Params, window: Window = {}) {
  return readCollection<T>(client, '/wp/v2/comments', params, window).catch((error) =>
    isRefusal(error) ? { data: [] as T[], total: 0 } : Promise.reject(error),
  );
}
