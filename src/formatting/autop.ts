import { autop } from '@wordpress/autop';

/**
 * `autop` takes quadratic time on a long run of white space.
 * A browser collapses such a run, so it can be shortened.
 */
const LONG_WHITESPACE = /(?<!\s)\s{200,}/g;

/** Paragraphs and line breaks for the blank lines and newlines in `html`. */
export function toParagraphs(html: string, lineBreaks = true): string {
  const shortened = html.replace(
    LONG_WHITESPACE,
    (space) => space.replace(/\r\n?/g, '\n').replace(/[^\n]/g, '').slice(0, 2) || ' ',
  );
  return autop(shortened, lineBreaks);
}
