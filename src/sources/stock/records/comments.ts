import type { CommentQuery, CommentRecord, OffsetAndLimit } from '../../../records/index.ts';
import { fetchAllPages, isDeniedOrMissing, type RestParams } from '../../../rest/index.ts';
import type { SourceConnection } from '../../../wordpress/index.ts';
import { largestAvatar, toSqlDate } from './fields.ts';

interface RestComment extends Pick<CommentRecord, 'id' | 'post' | 'parent' | 'type' | 'date'> {
  author: number;
  author_name: string;
  author_url: string;
  author_avatar_urls?: Record<string, string>;
  date_gmt: string;
  content: { rendered: string };
}

const FIELDS = 'id,post,parent,type,author,author_name,author_url,author_avatar_urls,date,date_gmt,content';

/** Stock REST hides pingbacks, and comments on protected posts, from visitors. */
export async function fetchComments(connection: SourceConnection, query: CommentQuery): Promise<CommentRecord[]> {
  const { post, parent, order } = query;
  const { data } = await read<RestComment>(connection, { post, parent, order, _fields: FIELDS }, query);
  return data.map((comment) => ({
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
    content: connection.links.rewriteHtml(comment.content.rendered),
  }));
}

/** A post's REST record has no count, so its comments are counted. */
export async function countComments(connection: SourceConnection, posts: number[]): Promise<Map<number, number>> {
  const [only] = posts;
  if (only && posts.length === 1) {
    return new Map([[only, (await read(connection, { post: only, _fields: 'id' }, { limit: 1 })).total]]);
  }
  const { data } = await read<{ post: number }>(connection, { post: posts, _fields: 'post' });
  const counts = new Map<number, number>();
  for (const { post } of data) counts.set(post, (counts.get(post) ?? 0) + 1);
  return counts;
}

/** Plugins that disable comments remove the route. */
function read<T>({ client }: SourceConnection, params: RestParams, range: OffsetAndLimit = {}) {
  return fetchAllPages<T>(client, '/wp/v2/comments', params, range).catch((error) =>
    isDeniedOrMissing(error) ? { data: [] as T[], total: 0 } : Promise.reject(error),
  );
}
