import { anchor, toClassName, toHtmlAttributes } from '../../formatting/index.ts';
import type { CommentRecord, PostRecord, UserRecord } from '../../records/index.ts';
import {
  type Awaitable,
  addQueryParam,
  allReady,
  depthFirst,
  memoizeByObject,
  toPromise,
  whenReady,
} from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { chooseOption, isTruthy, parseArguments } from '../../wordpress/index.ts';
import {
  type CommentThread,
  commentPermalink,
  currentCommentPage,
  discussionSettings,
  flattenThreads,
  paginateThreads,
} from '../comment-threads.ts';
import { translateCore } from '../core-translations.ts';
import { findPost, pageContextOf } from '../current-post.ts';
import { Comment } from '../entities.ts';
import type { Facade } from '../facade.ts';
import { avatarTag } from '../markup/avatar.ts';
import type { PageContext } from '../page-context.ts';

interface ListCommentsArgs {
  style?: 'ul' | 'ol';
  type?: 'all' | 'comment' | 'pings' | 'pingback' | 'trackback';
  max_depth?: number;
  avatar_size?: number;
  reverse_top_level?: boolean;
  reverse_children?: boolean;
  short_ping?: boolean;
  format?: 'html5';
  echo?: boolean;
  /** A function or macro that prints one comment, with its opening `<li>` and without the closing one. */
  callback?: (comment: Comment, args: ListCommentsArgs, depth: number) => Awaitable<Html>;
}

const ARGUMENTS = [
  'style',
  'type',
  'max_depth',
  'avatar_size',
  'reverse_top_level',
  'reverse_children',
  'short_ping',
  'format',
  'echo',
  'callback',
];
const PINGS = ['pingback', 'trackback'];

/** A comment to print, or the markup between two. Visitors can nest replies without limit, so recursion is avoided. */
type Step = (CommentThread & { depth: number }) | string;

/** The page number of each of a post's comments. Memoized, because a list needs the link of every comment. */
const pageNumbers = memoizeByObject((_: PageContext) => new WeakMap<CommentRecord[], Promise<Map<number, number>>>());

/** Whether this page of the current post has comments to show. */
export async function have_comments(this: Facade): Promise<boolean> {
  const pages = await paginateThreads(this, await findPost(this));
  return currentCommentPage(this, pages.length) <= pages.length;
}

/** This page of the current post's comments, threaded, as the items of a list. */
export async function wp_list_comments(this: Facade, args: ListCommentsArgs | string = {}): Promise<Html> {
  const parsed: ListCommentsArgs = parseArguments('wp_list_comments', args, ARGUMENTS);
  const list = chooseOption('wp_list_comments', 'style', parsed.style ?? 'ul', { ul: 'ul', ol: 'ol' });
  const post = await findPost(this);
  const pages = await paginateThreads(this, post);
  if (!post) return '';
  const { site, wordpress } = pageContextOf(this);
  const settings = discussionSettings(site);
  const page = currentCommentPage(this, pages.length);
  const options = { ...parsed, max_depth: Number(parsed.max_depth || settings.depth || 1) };
  const link = commentPermalink(site, post, page);

  const { type = 'all' } = parsed;
  const isWanted = ({ comment }: CommentThread) =>
    type === 'all' || (type === 'pings' ? PINGS : [type]).includes(comment.type);
  const count = { comments: 0, threads: 0 };
  const atDepth = (threads: CommentThread[], depth: number): Step[] => {
    const isReversed = depth === 1 ? (parsed.reverse_top_level ?? settings.newestOnTop) : parsed.reverse_children;
    const wanted = threads.filter(isWanted);
    return (isTruthy(isReversed) ? wanted.toReversed() : wanted).map((thread) => ({ ...thread, depth }));
  };
  const after = (step: Step): Step[] => {
    if (typeof step === 'string') return [];
    const isLastLevel = step.depth >= options.max_depth;
    const below = atDepth(step.replies, isLastLevel ? step.depth : step.depth + 1);
    if (isLastLevel || below.length === 0) return ['</li>\n', ...below];
    return [`<${list} class="children">\n`, ...below, `</${list}>\n</li>\n`];
  };
  const print = (step: Step): Awaitable<Html | string> => {
    if (typeof step === 'string') return step;
    const { comment, replies, depth } = step;
    const classes = [
      count.comments++ % 2 ? 'odd alt' : 'even',
      ...(depth > 1 ? [] : [count.threads++ % 2 ? 'thread-odd thread-alt' : 'thread-even']),
      `depth-${depth}`,
      ...(replies.length > 0 && !isShortPing(comment, parsed) ? ['parent'] : []),
    ];
    // Turn a throw into a rejection. Otherwise an earlier comment's rejection could be left unhandled.
    return toPromise<Html | string>(
      () =>
        parsed.callback?.(new Comment(comment), options, depth) ??
        whenReady(wordpress.users.get(comment.user), (author) =>
          renderComment(this, comment, author, { post, link, classes, depth, options }),
        ),
    );
  };
  // The comments render concurrently, but start in order, which keeps the odd and even classes right.
  const printed = await allReady(depthFirst(atDepth(pages[page - 1] ?? [], 1), after).map(print));
  return markup(printed.join(''));
}

function isShortPing({ type }: CommentRecord, { short_ping }: ListCommentsArgs): boolean {
  return PINGS.includes(type) && isTruthy(short_ping);
}

interface CommentContext {
  post: PostRecord;
  link: string;
  classes: string[];
  depth: number;
  options: ListCommentsArgs;
}

function renderComment(
  wp: Facade,
  record: CommentRecord,
  author: UserRecord | undefined,
  context: CommentContext,
): string {
  const { post, link, classes, depth, options } = context;
  const { id, type, user } = record;
  const comment = new Comment(record);
  const { avatar_size = 32, max_depth } = options;
  const avatar = Number(avatar_size) && !PINGS.includes(type) ? avatarTag(record.avatar, Number(avatar_size)) : '';
  const reply = replyLink(wp, comment, post, link, {
    depth,
    max_depth,
    before: '<div class="reply">',
    after: '</div>',
  });
  const byUser = [user && 'byuser', author && `comment-author-${toClassName(author.slug)}`];
  const all = [type, ...byUser, user && user === post.author && 'bypostauthor', ...classes].filter(Boolean);
  const opening = `<li${toHtmlAttributes({ id: `comment-${id}`, class: all.join(' ') })}>`;
  const name = wp.get_comment_author_link(comment);
  if (isShortPing(record, options))
    return `${opening}<div class="comment-body">${translateCore(wp, 'Pingback:')} ${name}</div>`;

  const time = (format: string | null) => wp.get_comment_time(format, false, true, comment);
  const dateAndTime = translateCore(wp, '%1$s at %2$s').replace(/%([12])\$s/g, (_, at) =>
    at === '1' ? wp.get_comment_date(null, comment) : time(null),
  );
  const says = translateCore(wp, '%s <span class="says">says:</span>').replace('%s', () => `<b class="fn">${name}</b>`);
  return `${opening}<article id="div-comment-${id}" class="comment-body">
<footer class="comment-meta"><div class="comment-author vcard">${avatar} ${says}</div>
<div class="comment-metadata">${anchor(`${link}#comment-${id}`, `<time datetime="${time('c')}">${dateAndTime}</time>`)}</div></footer>
<div class="comment-content">${record.content}</div>
${reply}</article>`;
}

interface ReplyLinkArgs {
  depth?: number;
  max_depth?: number;
  reply_text?: string;
  before?: string;
  after?: string;
}

/** A link to the form for replying to a comment. It is empty unless `depth` is less than `max_depth`. */
export async function get_comment_reply_link(this: Facade, args: ReplyLinkArgs, comment: Comment): Promise<Html> {
  const post = await findPost(this, comment.comment_post_ID);
  return post ? replyLink(this, comment, post, await commentPageUrl(this, comment, post), args) : '';
}

/** @param pageUrl The URL of the page that the comment is on. */
function replyLink(wp: Facade, comment: Comment, post: PostRecord, pageUrl: string, args: ReplyLinkArgs): Html {
  const { depth = 0, max_depth = 0, reply_text = translateCore(wp, 'Reply'), before = '', after = '' } = args;
  const { needsLogin } = discussionSettings(pageContextOf(wp).site);
  if (!depth || depth >= max_depth || post.commentStatus !== 'open' || needsLogin) return '';
  const label = translateCore(wp, 'Reply to %s').replace('%s', () => String(comment.comment_author));
  const attributes = { rel: 'nofollow', class: 'comment-reply-link', 'aria-label': label };
  const href = `${addQueryParam(pageUrl, `replytocom=${comment.comment_ID}`)}#respond`;
  return markup(before + anchor(href, reply_text, attributes) + after);
}

/** A link to the form for replying to a comment. */
export const comment_reply_link = get_comment_reply_link;

/** A comment's URL, on its page if comments are paged. */
export async function get_comment_link(this: Facade, comment: Comment): Promise<string> {
  const post = await findPost(this, comment.comment_post_ID);
  return `${post ? await commentPageUrl(this, comment, post) : ''}#comment-${comment.comment_ID}`;
}

async function commentPageUrl(wp: Facade, { comment_ID }: Comment, post: PostRecord): Promise<string> {
  const page = pageContextOf(wp);
  const { site, wordpress } = page;
  if (!discussionSettings(site).perPage || post.isProtected) return commentPermalink(site, post, 1);
  // Read at every call, so that a cached fragment depends on the comments too.
  const comments = await wordpress.comments.list({ post: post.id, order: 'asc' });
  const numbers = pageNumbers(page).get(comments) ?? paginateThreads(wp, post).then(numberPages);
  pageNumbers(page).set(comments, numbers);
  return commentPermalink(site, post, (await numbers).get(comment_ID) ?? 1);
}

function numberPages(pages: CommentThread[][]): Map<number, number> {
  return new Map(
    pages.flatMap((threads, at) => flattenThreads(threads).map(({ id }): [number, number] => [id, at + 1])),
  );
}
