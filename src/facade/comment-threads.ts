import { absint } from '../query/index.ts';
import { buildPath, type CommentRecord, type PostRecord, type Site } from '../records/index.ts';
import { type Awaitable, addQueryParam, chunk, depthFirst } from '../support/index.ts';
import { pageContextOf, type TemplateTagThis } from './current-post.ts';

/** Settings → Discussion. Stock REST hides these, so there they come from the theme's `options` or are defaults. */
export function discussionSettings({ options }: Site) {
  const isOn = (name: string, fallback: number) => Boolean(Number(options[name] ?? fallback));
  return {
    /** 0 where replies are not threaded. */
    depth: isOn('thread_comments', 1) ? Number(options.thread_comments_depth ?? 5) : 0,
    /** 0 where comments are not paged. */
    perPage: isOn('page_comments', 0) ? Number(options.comments_per_page ?? 50) : 0,
    opensAtNewest: (options.default_comments_page ?? 'newest') === 'newest',
    newestOnTop: options.comment_order === 'desc',
    needsName: isOn('require_name_email', 1),
    needsLogin: isOn('comment_registration', 0),
  };
}

export interface CommentThread {
  comment: CommentRecord;
  replies: CommentThread[];
}

/** The comments that `comments_template()` would list for a post, on all their pages. */
export function shownComments(wp: TemplateTagThis, post: PostRecord): Awaitable<CommentRecord[]> {
  const page = pageContextOf(wp);
  // A plugin's virtual page has no id, and so no comments.
  return post.id > 0 ? page.templateTags.comments(post, page) : [];
}

/** A post's approved comments as pages of threads, oldest first. A reply to a hidden comment is hidden with it. */
export async function paginateThreads(wp: TemplateTagThis, post: PostRecord | undefined): Promise<CommentThread[][]> {
  if (!post || post.isProtected) return [];
  const { depth, perPage } = discussionSettings(pageContextOf(wp).site);
  const comments = await shownComments(wp, post);
  const threads = new Map(comments.map((comment): [number, CommentThread] => [comment.id, { comment, replies: [] }]));
  const topLevel: CommentThread[] = [];
  for (const thread of threads.values()) {
    const { parent } = thread.comment;
    (depth && parent ? threads.get(parent)?.replies : topLevel)?.push(thread);
  }
  return chunk(topLevel, perPage || topLevel.length || 1);
}

export function flattenThreads(threads: CommentThread[]): CommentRecord[] {
  return depthFirst(threads, ({ replies }) => replies).map(({ comment }) => comment);
}

/** The number of the comment page that is being shown, out of `count` pages. */
export function currentCommentPage(wp: TemplateTagThis, count: number): number {
  const { site, query } = pageContextOf(wp);
  const { perPage, opensAtNewest } = discussionSettings(site);
  return (perPage && absint(query.vars.cpage)) || (opensAtNewest && count) || 1;
}

/** The URL of a page of comments. `page` may be a placeholder, such as `%#%`. */
export function commentPageLink({ permalinks }: Site, post: PostRecord, page: number | string): string {
  if (!permalinks.structure) return addQueryParam(post.link, `cpage=${page}`);
  return post.link.replace(/\/$/, '') + buildPath(permalinks, `comment-page-${page}`);
}

/** The URL of a page of comments, in the form that stays valid when more comments are added. */
export function commentPermalink(site: Site, post: PostRecord, page: number): string {
  const { perPage, opensAtNewest } = discussionSettings(site);
  return perPage && (opensAtNewest || page > 1) ? commentPageLink(site, post, page) : post.link;
}
