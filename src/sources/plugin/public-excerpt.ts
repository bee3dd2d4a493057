import { stripTags, toPlainText, trimWords } from '../../html/index.ts';
import { memoizeByObject } from '../../support/index.ts';
import type { PhpPageOutput, PluginPost } from './types.ts';

/** Returns `text` if PHP's output contains it. Otherwise a plugin has hidden the text, so returns `phpOutput`. */
function visibleText(text: string, phpOutput: string): string {
  return lettersOf(phpOutput).includes(lettersOf(text)) ? text : phpOutput;
}

/** A post's excerpt, or what a membership plugin makes `the_excerpt()` print in its place. */
export const publicExcerpt = memoizeByObject(({ excerpt, php }: PluginPost) =>
  php?.excerpt === undefined ? excerpt : visibleText(excerpt, php.excerpt),
);

/** Only letters and digits are compared, because WordPress's filters change quotes, dashes and spaces. */
function lettersOf(html: string): string {
  return toPlainText(html).replace(/[^\p{L}\p{N}]+/gu, '');
}

/** More words than a meta description has room for. */
const MAX_DESCRIPTION_WORDS = 160;

/** Text for a meta description. It uses only text that WordPress shows on the post's page or in lists of posts. */
export function publicDescription(post: PluginPost, php: PhpPageOutput): string {
  // A plugin's template may exist to hide the post.
  if (php.template || php.isPluginContent) return '';
  return post.hasExcerpt || php.content === undefined ? publicExcerpt(post) : descriptionFromContent(php)(post);
}

const descriptionFromContent = memoizeByObject(({ content = '' }: PhpPageOutput) =>
  memoizeByObject((post: PluginPost) =>
    trimWords(stripTags(visibleText(publicExcerpt(post), content), ' '), MAX_DESCRIPTION_WORDS, '…'),
  ),
);
