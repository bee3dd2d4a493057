import type { LinkRewriter } from '../../links/index.ts';
import type { CommentRecord, RelatedRecords, TermRecord, UserRecord } from '../../records/index.ts';
import { TYPE_KEY } from '../../wordpress/index.ts';
import { validateResponse } from './api.ts';
import { schemas } from './schemas.ts';
import type { PluginPost } from './types.ts';

// The plugin sends records in their final shape, so only their links need rewriting.

export function rewritePostLinks(post: PluginPost, links: LinkRewriter): PluginPost {
  const { php } = post;
  return {
    ...post,
    link: links.toFrontend(post.link),
    excerpt: links.rewriteHtml(post.excerpt),
    content: post.content && links.rewriteHtml(post.content),
    fields: rewriteValueLinks(post.fields, links),
    file: post.file && links.rewriteFile(post.file),
    php: php && { ...php, excerpt: php.excerpt && links.rewriteHtml(php.excerpt) },
  };
}

export function rewriteTermOrUserLinks<T extends TermRecord | UserRecord>(record: T, links: LinkRewriter): T {
  const { link, description } = record;
  return {
    ...record,
    link: links.toFrontend(link),
    description: links.rewriteHtml(description),
    fields: rewriteValueLinks(record.fields, links),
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

/** For a field or a function's result, which may have records and links at any depth. */
export function rewriteValueLinks<T>(value: T, links: LinkRewriter): T {
  if (typeof value !== 'object' || value === null) return links.rewriteData(value);
  if (Array.isArray(value)) return value.map((member) => rewriteValueLinks(member, links)) as T;
  const { [TYPE_KEY]: type, record } = value as Record<string, unknown>;
  if (type === 'post')
    return { ...value, record: rewritePostLinks(validateResponse('a post', schemas.post, record), links) };
  if (type === 'term' || type === 'user')
    return {
      ...value,
      record: rewriteTermOrUserLinks(
        validateResponse<TermRecord | UserRecord>(`a ${type}`, schemas[type], record),
        links,
      ),
    };
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, rewriteValueLinks(member, links)])) as T;
}
