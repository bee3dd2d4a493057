import { type Awaitable, whenReady } from '../support/index.ts';
import type { ContentOptions } from '../wordpress/index.ts';
import { renderBlocks } from './blocks.ts';
import type { Post } from './entities.ts';
import type { Page } from './page.ts';
import { RECORD } from './record.ts';

/** Content as the plugin renders it within this page's query, with the theme's views for its blocks. */
export function renderedContent(page: Page, post: Post, options: ContentOptions): Awaitable<string> {
  const { printed, posts } = page.query;
  const isAsUsual = !options.stripTeaser && !(options.whole && post[RECORD].printed?.parts !== 1);
  // A virtual page cannot be asked for by its id.
  const isShown = posts[0]?.id === post.ID && (isAsUsual || post.ID <= 0);
  const html =
    (isShown ? printed?.content : undefined) ??
    page.wordpress.markups.content(post.ID, printed?.address ?? '/', options);
  return whenReady(html, (marked) => renderBlocks(page, marked, post));
}

export function wholeContent(page: Page, post: Post): Awaitable<string> {
  const record = page.read(post[RECORD]);
  return record.printed && !record.isProtected ? renderedContent(page, post, { whole: true }) : record.content;
}
