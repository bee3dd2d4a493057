import { derived } from '../support/index.ts';
import { type PostRecord, toPlainText } from '../wordpress/index.ts';

/** `text`, if all its words are in what WordPress printed. Otherwise a plugin has hidden them, and `printed` takes its place. */
export function ifPrinted(text: string, printed: string): string {
  return lettersOf(printed).includes(lettersOf(text)) ? text : printed;
}

/** A post's excerpt, or what a membership plugin makes `the_excerpt()` print in its place. */
export const publicExcerpt = derived(({ excerpt, printed }: PostRecord) =>
  printed?.excerpt === undefined ? excerpt : ifPrinted(excerpt, printed.excerpt),
);

/** WordPress's own filters change quotes, dashes and spaces. */
function lettersOf(html: string): string {
  return toPlainText(html).replace(/[^\p{L}\p{N}]+/gu, '');
}
