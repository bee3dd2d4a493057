import { tags, tagsOfComments } from '../../invalidation/index.ts';
import type { CommentQuery, CommentRecord, PostRecord } from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import { Batch } from '../batch-loader.ts';
import type { WordPress } from '../wordpress.ts';

/** Approved comments. */
export class Comments {
  readonly #wordpress: WordPress;
  readonly #counts = new Batch<number, number>(async (posts) =>
    (await this.#wordpress.connect()).source.commentCounts(posts),
  );

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
  }

  list(query: CommentQuery): Awaitable<CommentRecord[]> {
    return this.#wordpress.read(keyOf(query), async ({ source }, trace) => {
      const comments = await source.comments(query);
      trace.tag(tagsOfComments(query, comments));
      return comments;
    });
  }

  async count(post: PostRecord): Promise<number> {
    // Naming one protected post would get the whole batch refused.
    if (post.isProtected) return 0;
    return this.#wordpress.read(`comment-count:${post.id}`, async (_, trace) => {
      trace.tag([tags.comments(post.id), tags.post(post.id)]);
      return (await this.#counts.get(post.id)) ?? 0;
    });
  }
}

function keyOf({ post, parent, order, offset, limit }: CommentQuery): string {
  return `comments:${[post, parent, order, offset, limit]}`;
}
