import { anchor, escapeKeepingEntities, texturize, toParagraphs } from '../../../formatting/index.ts';
import { splitAtComments, stripTags, trimWords } from '../../../html/index.ts';
import { currentPostPart, splitAtNextPage } from '../../../query/index.ts';
import type { PostRecord } from '../../../records/index.ts';
import type { ContentOptions, CurrentPage } from '../../../wordpress/index.ts';

/** The part of a post that this page shows, and whether it shows what follows `<!--more-->`. */
function shownContent(post: PostRecord, page: CurrentPage): { content: string; part: number; whole: boolean } {
  const parts = splitAtNextPage(post.content);
  if (parts.length === 1 && !post.content.includes('<!--more'))
    return { content: parts[0] ?? '', part: 1, whole: true };
  const { part, whole } = currentPostPart(page.query, post, parts.length);
  return { content: parts[part - 1] ?? '', part, whole };
}

export function postContent(post: PostRecord, page: CurrentPage, options: ContentOptions): string {
  if (options.whole) return post.content;
  const { content, part, whole } = shownContent(post, page);
  const [marker, markerText = ''] = /<!--more(.*?)-->/.exec(content) ?? [];
  if (!marker) return content;

  // The replacement is inside a paragraph only if the marker was.
  const replaced = (html: string) => content.replace(marker, () => html);
  const moreAnchor = `<span id="more-${post.id}"></span>`;
  const hidesTeaser = options.stripTeaser || (part === 1 && content.includes('<!--noteaser-->'));
  if (whole && !hidesTeaser) return replaced(moreAnchor);
  if (whole)
    return splitAtComments(replaced(marker + moreAnchor), /^more/)
      .slice(1)
      .join('');

  const label = escapeKeepingEntities(`Continue reading ${stripTags(post.title)}`);
  const defaultText = options.moreText ?? `<span aria-label="${label}">(more&hellip;)</span>`;
  const text = defaultText && (stripTags(markerText).trim() || defaultText);
  const link = text && ` ${anchor(`${post.link}#more-${post.id}`, text, { class: 'more-link' })}`;
  return splitAtComments(replaced(link + marker), /^more/)[0] ?? '';
}

export function postExcerpt(post: PostRecord, page: CurrentPage): string {
  if (post.isProtected) return 'There is no excerpt because this is a protected post.';
  if (post.hasExcerpt) return post.excerpt;
  // REST gives the excerpt for lists. On the post's own page it continues past `<!--more-->`, or starts at a later
  // part.
  const { content, part, whole } = shownContent(post, page);
  return whole && (part > 1 || content.includes('<!--more')) ? trimWords(content, 55, ' [&hellip;]') : post.excerpt;
}

/** Applies WordPress's default `the_excerpt` filters. */
export function formatExcerpt(excerpt: string): string {
  const text = texturize(excerpt);
  return /[<\n]/.test(text) ? toParagraphs(text) : text && `<p>${text}</p>\n`;
}
