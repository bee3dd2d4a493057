import { anchor, dateFormatOf, formatSiteDate, timeFormatOf } from '../../formatting/index.ts';
import type { Site } from '../../records/index.ts';
import { memoizeByObject } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { chooseOption, parseArguments, toDirection } from '../../wordpress/index.ts';
import { formatCount, translateCore } from '../core-translations.ts';
import {
  type AwaitableIfId,
  currentPost,
  findPost,
  type PostRef,
  pageContextOf,
  type TemplateTagThis,
  withPost,
} from '../current-post.ts';
import { Comment } from '../entities.ts';
import type { Facade } from '../facade.ts';

interface CommentArgs {
  post_id?: number;
  parent?: number;
  number?: number;
  offset?: number;
  order?: 'ASC' | 'DESC' | 'asc' | 'desc';
  status?: 'approve';
}

const ARGUMENTS = ['post_id', 'parent', 'number', 'offset', 'order', 'status'];

const inUtc = memoizeByObject((site: Site): Site => ({ ...site, timezone: 'UTC' }));

/** Whether a post takes comments. */
export function comments_open<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, boolean> {
  return withPost(this, post, ({ commentStatus }) => commentStatus === 'open', false);
}

/** Whether a post takes pingbacks. */
export function pings_open<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, boolean> {
  return withPost(this, post, ({ pingStatus }) => pingStatus === 'open', false);
}

/** How many approved comments a post has. Stock WordPress does not count pingbacks here. */
export async function get_comments_number(this: TemplateTagThis, post?: PostRef): Promise<number> {
  const found = await findPost(this, post);
  return found ? pageContextOf(this).templateTags.commentCount(found) : 0;
}

/** "3 Comments", or your own words for none, one and more, with `%` for the number. */
export async function get_comments_number_text(
  this: Facade,
  none?: string | false,
  one?: string | false,
  more?: string | false,
  post?: PostRef,
): Promise<Html> {
  const count = await this.get_comments_number(post);
  const text =
    [none || translateCore(this, 'No Comments'), one || translateCore(this, '1 Comment')][count] ??
    (more || translateCore(this, '%s Comments').replace('%s', '%'));
  return markup(text.replaceAll('%', formatCount(this, count)));
}

/** "3 Comments", or your own words for none, one and more. */
export const comments_number = get_comments_number_text;

/** The URL of a post's comments. */
export async function get_comments_link(this: Facade, post?: PostRef): Promise<string> {
  const [link, count] = await Promise.all([this.the_permalink(post), this.get_comments_number(post)]);
  return `${link}#${count ? 'comments' : 'respond'}`;
}

/** Approved comments, newest first: the whole site's, or one post's. */
export async function get_comments(this: TemplateTagThis, args: CommentArgs | string = {}): Promise<Comment[]> {
  const parsed = parseArguments('get_comments', args, ARGUMENTS);
  chooseOption('get_comments', 'status', parsed.status ?? 'approve', { approve: true });
  const comments = await pageContextOf(this).wordpress.comments.list({
    post: Number(parsed.post_id) || undefined,
    parent: parsed.parent === undefined ? undefined : Number(parsed.parent),
    order: toDirection(parsed.order, 'desc'),
    offset: Number(parsed.offset) || undefined,
    limit: Number(parsed.number) || undefined,
  });
  return comments.map((comment) => new Comment(comment));
}

/** A post's approved comments, oldest first. */
export async function get_approved_comments(this: Facade, id: number, args: CommentArgs = {}): Promise<Comment[]> {
  return id ? this.get_comments({ post_id: id, order: 'ASC', ...args }) : [];
}

/** The name of a comment's author, linked to their site if they gave one. */
export function get_comment_author_link(this: TemplateTagThis, { comment_author, comment_author_url }: Comment): Html {
  const name = String(comment_author || translateCore(this, 'Anonymous'));
  return markup(
    comment_author_url ? anchor(comment_author_url, name, { class: 'url', rel: 'ugc external nofollow' }) : name,
  );
}

/** The day on which a comment was written. */
export function get_comment_date(this: TemplateTagThis, format: string | null, comment: Comment): string {
  const { site } = pageContextOf(this);
  return formatSiteDate(site, format || dateFormatOf(site), comment.comment_date);
}

/** The time at which a comment was written, in the site's time zone. */
export function get_comment_time(
  this: TemplateTagThis,
  format: string | null,
  gmt: boolean,
  _translate: boolean,
  comment: Comment,
): string {
  const { site } = pageContextOf(this);
  const wanted = format || timeFormatOf(site);
  return gmt
    ? formatSiteDate(inUtc(site), wanted, comment.comment_date_gmt)
    : formatSiteDate(site, wanted, comment.comment_date);
}

/** Renders `partials.comments`, or another view, with the current post and none of the caller's variables. */
export async function comments_template(this: TemplateTagThis, view = 'partials.comments'): Promise<Html> {
  const page = pageContextOf(this);
  if (!page.query.flags.includes('singular')) return '';
  const name = view.replace(/^\/|(?:\.blade)?\.php$/g, '');
  const html = page.renderView(name, { post: currentPost(this) });
  if (!html) throw new Error(`comments_template() needs the view ${name}. Create it.`);
  return markup(await html);
}
