import { anchor } from '../../formatting/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { parseArguments } from '../../wordpress/index.ts';
import { commentPageLink, currentCommentPage, discussionSettings, paginateThreads } from '../comment-threads.ts';
import { translateCore } from '../core-translations.ts';
import { findPost, pageContextOf } from '../current-post.ts';
import type { Facade } from '../facade.ts';
import {
  NAVIGATION_ARGUMENTS,
  type NavigationArgs,
  navigationMarkup,
  previousAndNextLinks,
} from '../markup/navigation.ts';
import type { PaginateArgs } from './pagination.ts';

/** The number of pages of the current post's comments. */
export async function get_comment_pages_count(this: Facade): Promise<number> {
  return (await paginateThreads(this, await findPost(this))).length;
}

/** The URL of a page of the current post's comments. The default page has the post's URL; `last` is the page count. */
export async function get_comments_pagenum_link(this: Facade, page = 1, last = 0): Promise<string> {
  const { site } = pageContextOf(this);
  const post = await findPost(this);
  if (!post) return '';
  const isDefaultPage = discussionSettings(site).opensAtNewest ? page === last : page <= 1;
  return `${isDefaultPage ? post.link : commentPageLink(site, post, page)}#comments`;
}

/** A link to the page of newer comments. */
export async function get_next_comments_link(this: Facade, text?: string): Promise<Html> {
  const count = this.is_singular() ? await this.get_comment_pages_count() : 0;
  const next = currentCommentPage(this, count) + 1;
  if (next > count) return '';
  return markup(
    anchor(await this.get_comments_pagenum_link(next, count), text || translateCore(this, 'Newer Comments &raquo;')),
  );
}

/** A link to the page of older comments. */
export async function get_previous_comments_link(this: Facade, text?: string): Promise<Html> {
  const previous = this.is_singular() ? currentCommentPage(this, await this.get_comment_pages_count()) - 1 : 0;
  if (previous < 1) return '';
  return markup(
    anchor(await this.get_comments_pagenum_link(previous), text || translateCore(this, '&laquo; Older Comments')),
  );
}

/** A link to the page of newer comments. */
export const next_comments_link = get_next_comments_link;

/** A link to the page of older comments. */
export const previous_comments_link = get_previous_comments_link;

/** Numbered links to the pages of the current post's comments. */
export async function paginate_comments_links(this: Facade, args: PaginateArgs = {}): Promise<Html | Html[]> {
  const post = await findPost(this);
  if (!post || !this.is_singular()) return '';
  const total = await this.get_comment_pages_count();
  const base = commentPageLink(pageContextOf(this).site, post, '%#%');
  return this.paginate_links({
    base,
    total,
    current: currentCommentPage(this, total),
    add_fragment: '#comments',
    ...args,
  });
}

/** Links to older and newer comments, in a `<nav>`. */
export async function get_the_comments_navigation(
  this: Facade,
  args: (NavigationArgs & { prev_text?: string; next_text?: string }) | string = {},
): Promise<Html> {
  const parsed = parseArguments('get_the_comments_navigation', args, [
    'prev_text',
    'next_text',
    ...NAVIGATION_ARGUMENTS,
  ]);
  if ((await this.get_comment_pages_count()) < 2) return '';
  const older = await this.get_previous_comments_link(parsed.prev_text ?? translateCore(this, 'Older comments'));
  const newer = await this.get_next_comments_link(parsed.next_text ?? translateCore(this, 'Newer comments'));
  const defaults = {
    screen_reader_text: translateCore(this, 'Comments navigation'),
    aria_label: translateCore(this, 'Comments'),
    class: 'comment-navigation',
  };
  return navigationMarkup(previousAndNextLinks(older, newer), parsed, defaults);
}

/** Links to older and newer comments, in a `<nav>`. */
export const the_comments_navigation = get_the_comments_navigation;
