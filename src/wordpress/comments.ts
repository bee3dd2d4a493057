import type { Awaitable } from '../support/index.ts';
import type { Reader } from './reader.ts';
import type { CommentRecord, PostRecord } from './records.ts';
import { Batch } from './rest/batch.ts';
import type { CommentQuery } from './source.ts';
import { tags } from './tags.ts';

/** Approved comments. */
export class Comments {
  readonly #reader: Reader;
  readonly #counts = new Batch<number, number>(async (posts) =>
    (await this.#reader.connect()).source.commentCounts(posts),
  );

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  list(query: CommentQuery): Awaitable<CommentRecord[]> {
    return this.#reader.read(keyOf(query), async ({ source }, trace) => {
      const comments = await source.comments(query);
      trace.tag(tagsOfComments(query, comments));
      return comments;
    });
  }

  async count(post: PostRecord): Promise<number> {
    if (post.printed) return post.printed.commentCount;
    // Naming one protected post would get the whole batch refused.
    if (post.isProtected) return 0;
    return this.#reader.read(`comment-count:${post.id}`, async (_, trace) => {
      trace.tag([tags.comments(post.id), tags.post(post.id)]);
      return (await this.#counts.get(post.id)) ?? 0;
    });
  }
}

function keyOf({ post, parent, order, offset, limit }: CommentQuery): string {
  return `comments:${[post, parent, order, offset, limit]}`;
}

export function tagsOfComments({ post }: Pick<CommentQuery, 'post'>, comments: CommentRecord[]): string[] {
  const posts = post ? [post] : comments.map((comment) => comment.post);
  const users = comments.map((comment) => comment.user).filter(Boolean);
  return [tags.comments(post ?? 'all'), ...posts.map(tags.post), ...users.map(tags.user)];
}
