import { cacheTags, tagsForComments } from '../../invalidation/index.ts';
import type { CommentQuery, CommentRecord, PostRecord } from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import { BatchLoader } from '../batch-loader.ts';
import type { WordPress } from '../wordpress.ts';

/** Approved comments. */
export class CommentRepository {
  readonly #wordpress: WordPress;
  readonly #counts: BatchLoader<number, number>;

  constructor(wordpress: WordPress) {
    this.#wordpress = wordpress;
    this.#counts = new BatchLoader(wordpress.cache, async (posts) =>
      (await wordpress.connection()).source.commentCounts(posts),
    );
  }

  list(query: CommentQuery): Awaitable<CommentRecord[]> {
    return this.#wordpress.remember(keyOf(query), async ({ source }, collector) => {
      const comments = await source.comments(query);
      collector.tag(tagsForComments(query, comments));
      return comments;
    });
  }

  async count(post: PostRecord): Promise<number> {
    // REST refuses the whole batch if it includes a protected post.
    if (post.isProtected) return 0;
    return this.#wordpress.remember(`comment-count:${post.id}`, async (_, collector) => {
      collector.tag([cacheTags.comments(post.id), cacheTags.post(post.id)]);
      return (await this.#counts.get(post.id)) ?? 0;
    });
  }
}

function keyOf({ post, parent, order, offset, limit }: CommentQuery): string {
  return `comments:${[post, parent, order, offset, limit]}`;
}
