import { type Comment, Composer } from 'wp-node';

type Thread = Comment & { replies: Thread[] };

export default class Comments extends Composer {
  async with() {
    const { wp } = this;
    const all = wp.post_password_required() ? [] : await wp.get_approved_comments(wp.get_the_ID() || 0);
    const ids = new Set(all.map((comment) => comment.comment_ID));
    const thread = (comments: Comment[]): Thread[] =>
      comments.map((comment) => ({
        ...comment,
        replies: thread(all.filter((reply) => reply.comment_parent === comment.comment_ID)),
      }));
    return { comments: thread(all.filter((comment) => !ids.has(comment.comment_parent))) };
  }
}
