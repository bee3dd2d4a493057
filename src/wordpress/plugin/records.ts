import type { Links } from '../links.ts';
import type { CommentRecord, Meta, PostRecord, TermRecord, UserRecord } from '../records.ts';
import type { Related } from '../source.ts';

// The plugin sends records in our own shape. What is left is to move their links to the frontend.

const SUMMARY_LACKS = {
  ...{ guid: '', excerpt: '', hasExcerpt: false, commentStatus: 'closed', pingStatus: 'closed', template: '' },
  content: '',
};

function adoptFields({ meta = {}, fields = {} }: { meta?: object; fields?: Record<string, unknown> }, links: Links) {
  const toMeta = (all: unknown[]): Meta => ({ one: all[0] ?? '', all });
  const entries = Object.entries(meta).map(([key, values]) => [key, toMeta(values)]);
  return { meta: Object.fromEntries(entries), fields: links.inData(fields) };
}

export function adoptPost(post: PostRecord, links: Links): PostRecord {
  const whole = { ...SUMMARY_LACKS, ...post };
  return {
    ...whole,
    link: links.toFrontend(post.link),
    excerpt: links.inHtml(whole.excerpt),
    ...adoptFields(post, links),
  };
}

export function adoptOwner<T extends TermRecord | UserRecord>(owner: T, links: Links): T {
  const { link, description } = owner;
  return {
    ...owner,
    link: links.toFrontend(link),
    description: links.inHtml(description),
    ...adoptFields(owner, links),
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
