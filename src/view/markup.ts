import nunjucks from 'nunjucks';

/**
 * HTML that views print without escaping. `String(value)` returns the HTML as a string.
 *
 * @example
 * ```ts
 * import { type Markup, markup } from 'wp-node';
 *
 * const highlight = (body: Markup) => markup(`<mark>${body}</mark>`);
 * ```
 */
export class Markup extends nunjucks.runtime.SafeString {
  toJSON(): string {
    return this.val;
  }
}

/**
 * Markup, or an empty string for no HTML, so that `{% if … %}` works as it does in PHP.
 *
 * @example
 * ```ts
 * import type { Html, Post } from 'wp-node';
 *
 * const summary = (post: Post): Html => post.post_excerpt || post.excerpt(20);
 * ```
 */
export type Html = Markup | '';

/**
 * Marks HTML as safe to print without escaping. Never pass it a visitor's text.
 *
 * @example
 * ```ts
 * import { markup } from 'wp-node';
 *
 * const badge = markup('<span class="badge">New</span>');
 * ```
 */
export function markup(html: string): Html {
  return html === '' ? '' : new Markup(html);
}

/** True for `Markup` and for what Nunjucks's own `safe` and `escape` filters return. */
export function isMarkup(value: unknown): value is Markup {
  return value instanceof nunjucks.runtime.SafeString;
}
