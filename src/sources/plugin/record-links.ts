import type { Links } from '../../links/index.ts';
import type { CommentRecord, Related, TermRecord, UserRecord } from '../../records/index.ts';
import type { PluginPost } from './types.ts';

// The plugin sends records in our own shape. What is left is to move their links to the frontend.

export function adoptPost(post: PluginPost, links: Links): PluginPost {
  const { printed } = post;
  return {
    ...post,
    link: links.toFrontend(post.link),
    excerpt: links.inHtml(post.excerpt),
    fields: links.inData(post.fields),
    printed: printed && { ...printed, excerpt: printed.excerpt && links.inHtml(printed.excerpt) },
  };
}

export function adoptOwner<T extends TermRecord | UserRecord>(owner: T, links: Links): T {
  const { link, description } = owner;
  return {
    ...owner,
    link: links.toFrontend(link),
    description: links.inHtml(description),
    fields: links.inData(owner.fields),
  };
}

export function adoptComment(comment: CommentRecord, links: Links): CommentRecord {
  return {
    ...comment,
    authorUrl: comment.authorUrl && links.toFrontend(comment.authorUrl),
    content: links.inHtml(comment.content),
  };
}

export function adoptRelated({ posts, terms, users }: Related, links: Links): Related {
  return {
    posts: posts.map((post) => adoptPost(post, links)),
    terms: terms.map((term) => adoptOwner(term, links)),
    users: users.map((user) => adoptOwner(user, links)),
  };
}
