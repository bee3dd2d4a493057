import { stripTags, toPlainText, trimWords } from '../../html/index.ts';
import { memoizeByObject } from '../../support/index.ts';
import type { PhpPageOutput, PluginPost } from './types.ts';

/** `text`, if all its words are in what WordPress printed. Otherwise a plugin has hidden them, and `printed` takes its place. */
function ifPrinted(text: string, printed: string): string {
  return lettersOf(printed).includes(lettersOf(text)) ? text : printed;
}

/** A post's excerpt, or what a membership plugin makes `the_excerpt()` print in its place. */
export const publicExcerpt = memoizeByObject(({ excerpt, printed }: PluginPost) =>
  printed?.excerpt === undefined ? excerpt : ifPrinted(excerpt, printed.excerpt),
);

/** WordPress's own filters change quotes, dashes and spaces. */
function lettersOf(html: string): string {
  return toPlainText(html).replace(/[^\p{L}\p{N}]+/gu, '');
}

/** More words than a meta description has room for. */
const DESCRIPTION_WORDS = 160;

/** Text for a meta description, with only words that WordPress's own page has, or that its lists have for this post. */
export function publicDescription(post: PluginPost, printed: PhpPageOutput): string {
  // A plugin's template may be there to hide the post.
  if (printed.template || printed.isPluginContent) return '';
  return post.hasExcerpt || printed.content === undefined ? publicExcerpt(post) : openingOf(printed)(post);
}

const openingOf = memoizeByObject(({ content = '' }: PhpPageOutput) =>
  memoizeByObject((post: PluginPost) =>
    trimWords(stripTags(ifPrinted(publicExcerpt(post), content), ' '), DESCRIPTION_WORDS, '…'),
  ),
);
