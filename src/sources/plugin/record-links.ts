import type { LinkRewriter } from '../../links/index.ts';
import type { CommentRecord, RelatedRecords, TermRecord, UserRecord } from '../../records/index.ts';
import type { PluginPost } from './types.ts';

// The plugin sends records in their final shape, so only their links need rewriting.

export function rewritePostLinks(post: PluginPost, links: LinkRewriter): PluginPost {
  const { php } = post;
  return {
    ...post,
    link: links.toFrontend(post.link),
    excerpt: links.rewriteHtml(post.excerpt),
    fields: links.rewriteData(post.fields),
    php: php && { ...php, excerpt: php.excerpt && links.rewriteHtml(php.excerpt) },
  };
}

export function rewriteTermOrUserLinks<T extends TermRecord | UserRecord>(record: T, links: LinkRewriter): T {
  const { link, description } = record;
  return {
    ...record,
    link: links.toFrontend(link),
    description: links.rewriteHtml(description),
    fields: links.rewriteData(record.fields),
  };
}

export function rewriteCommentLinks(comment: CommentRecord, links: LinkRewriter): CommentRecord {
  return {
    ...comment,
    authorUrl: comment.authorUrl && links.toFrontend(comment.authorUrl),
    content: links.rewriteHtml(comment.content),
  };
}

export function rewriteRelatedLinks({ posts, terms, users }: RelatedRecords, links: LinkRewriter): RelatedRecords {
  return {
    posts: posts.map((post) => rewritePostLinks(post, links)),
    terms: terms.map((term) => rewriteTermOrUserLinks(term, links)),
    users: users.map((user) => rewriteTermOrUserLinks(user, links)),
  };
}
