import { escapeKeepingEntities } from '../formatting/index.ts';
import { trimWords } from '../html/index.ts';
import { cacheTags } from '../invalidation/index.ts';
import type { CommentRecord, PostRecord, TermRecord, UserRecord } from '../records/index.ts';
import { type Awaitable, memoizeByString, whenReady } from '../support/index.ts';
import { type Html, markup } from '../view/index.ts';
import { ENTITY_RECORD } from './entity-record.ts';
import type { ImageAttributes, Size } from './markup/image.ts';
import type { PageContext } from './page-context.ts';

const excerptTrimmer = memoizeByString((words) =>
  memoizeByString((text) => trimWords(text, Number(words), '&hellip;')),
);

/**
 * A post, page, attachment or post of a custom type. Each request has its own copy, so a theme may add fields.
 *
 * @example
 * ```ts
 * import type { Post } from 'wp-node';
 *
 * const toCard = (post: Post) => ({ title: post.title(), url: post.permalink(), summary: post.excerpt(20) });
 * ```
 */
export class Post {
  readonly [ENTITY_RECORD]: PostRecord;
  readonly #page: PageContext;
  ID: number;
  post_type: string;
  post_status: string;
  post_name: string;
  /** The rendered title. The REST API does not give the raw title to visitors. */
  post_title: Html;
  /** Empty unless the post has a manual excerpt. */
  post_excerpt: Html;
  post_author: number;
  post_parent: number;
  post_date: string;
  post_date_gmt: string;
  post_modified: string;
  post_modified_gmt: string;
  post_mime_type: string;
  menu_order: number;
  comment_status: string;
  ping_status: string;
  guid: string;
  /** In the view of an ACF block: the block's fields, as `get_field()` reads them. */
  declare block_fields?: Record<string, unknown>;

  constructor(record: PostRecord, page: PageContext) {
    this[ENTITY_RECORD] = record;
    this.#page = page;
    this.ID = record.id;
    this.post_type = record.type;
    this.post_status = record.status;
    this.post_name = record.slug;
    this.post_title = markup(record.title);
    this.post_excerpt = markup(record.hasExcerpt ? record.excerpt : '');
    this.post_author = record.author;
    this.post_parent = record.parent;
    this.post_date = record.date;
    this.post_date_gmt = record.dateGmt;
    this.post_modified = record.modified;
    this.post_modified_gmt = record.modifiedGmt;
    this.post_mime_type = record.file?.mimeType ?? '';
    this.menu_order = record.menuOrder;
    this.comment_status = record.commentStatus;
    this.ping_status = record.pingStatus;
    this.guid = record.guid;
  }

  /** The whole content, rendered. With the plugin it is a promise, except on this post's own page. */
  get post_content(): Awaitable<Html> {
    const record = this.#page.trackPost(this[ENTITY_RECORD]);
    return whenReady(record.isProtected ? record.content : this.#page.content(record, { whole: true }, this), markup);
  }

  /** As `get_the_title()`. */
  title(): Html {
    return this.#page.facade(this).get_the_title();
  }

  /** As `the_content()`. */
  content(): Promise<Html> {
    return this.#page.facade(this).the_content();
  }

  /** As `get_the_excerpt()`, cut to a number of words if one is given. It hides what `the_excerpt()` hides. */
  excerpt(words?: number): Html {
    const record = this.#page.trackPost(this[ENTITY_RECORD]);
    const excerpt = markup(this.#page.templateTags.publicExcerpt(record, this.#page));
    return words === undefined ? excerpt : markup(excerptTrimmer(String(words))(String(excerpt)));
  }

  /** As `get_permalink()`. */
  permalink(): string {
    return this.#page.trackPost(this[ENTITY_RECORD]).link;
  }

  /** As `has_post_thumbnail()`. */
  hasThumbnail(): boolean {
    return this.#page.facade(this).has_post_thumbnail();
  }

  /** The featured image's `<img>`, as `get_the_post_thumbnail()`. */
  thumbnail(size?: Size, attributes?: ImageAttributes): Promise<Html> {
    return this.#page.facade(this).the_post_thumbnail(size, attributes);
  }
}

/**
 * A category, tag or term of a custom taxonomy.
 *
 * @example
 * ```ts
 * import type { Term } from 'wp-node';
 *
 * const popular = (terms: Term[]) => terms.filter((term) => term.count >= 10);
 * ```
 */
export class Term {
  readonly [ENTITY_RECORD]: TermRecord;
  readonly #page: PageContext;
  term_id: number;
  taxonomy: string;
  slug: string;
  name: Html;
  description: Html;
  parent: number;

  constructor(record: TermRecord, page: PageContext) {
    this[ENTITY_RECORD] = record;
    this.#page = page;
    this.term_id = record.id;
    this.taxonomy = record.taxonomy;
    this.slug = record.slug;
    this.name = markup(record.name);
    this.description = markup(record.description);
    this.parent = record.parent;
  }

  /** How many published posts have this term. */
  get count(): number {
    // Tracked on access, so that publishing a post purges only the pages that read a count.
    this.#page.depend({ tags: [cacheTags.termCounts(this.taxonomy)], expires: Infinity });
    return this[ENTITY_RECORD].count;
  }

  toJSON(): object {
    return { ...this, count: this.count };
  }
}

/**
 * An author, with the fields that a visitor may see.
 *
 * @example
 * ```ts
 * import type { User } from 'wp-node';
 *
 * const toByline = (author: User) => ({ name: author.display_name, bio: author.description });
 * ```
 */
export class User {
  readonly [ENTITY_RECORD]: UserRecord;
  ID: number;
  user_nicename: string;
  display_name: Html;
  description: Html;
  user_url: string;

  constructor(record: UserRecord) {
    this[ENTITY_RECORD] = record;
    this.ID = record.id;
    this.user_nicename = record.slug;
    this.display_name = markup(record.name);
    this.description = markup(record.description);
    this.user_url = record.url;
  }
}

/**
 * An approved comment.
 *
 * @example
 * ```ts
 * import type { Comment } from 'wp-node';
 *
 * const topLevel = (comments: Comment[]) => comments.filter((comment) => comment.comment_parent === 0);
 * ```
 */
export class Comment {
  readonly [ENTITY_RECORD]: CommentRecord;
  comment_ID: number;
  comment_post_ID: number;
  comment_parent: number;
  comment_type: string;
  comment_author: Html;
  comment_author_url: string;
  /** As `comment_text()` prints it. */
  comment_content: Html;
  comment_date: string;
  comment_date_gmt: string;
  user_id: number;

  constructor(record: CommentRecord) {
    this[ENTITY_RECORD] = record;
    this.comment_ID = record.id;
    this.comment_post_ID = record.post;
    this.comment_parent = record.parent;
    this.comment_type = record.type;
    this.comment_author = markup(escapeKeepingEntities(record.author));
    this.comment_author_url = record.authorUrl;
    this.comment_content = markup(record.content);
    this.comment_date = record.date;
    this.comment_date_gmt = record.dateGmt;
    this.user_id = record.user;
  }
}

export function isPost(value: unknown): value is Post {
  return isEntity(value) && 'post_type' in value;
}

export function isTerm(value: unknown): value is Term {
  return isEntity(value) && 'term_id' in value;
}

export function isUser(value: unknown): value is User {
  return isEntity(value) && 'user_nicename' in value;
}

export function isComment(value: unknown): value is Comment {
  return isEntity(value) && 'comment_ID' in value;
}

function isEntity(value: unknown): value is object {
  return typeof value === 'object' && value !== null && ENTITY_RECORD in value;
}
