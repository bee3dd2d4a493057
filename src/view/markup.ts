import nunjucks from 'nunjucks';

/** HTML that views print as it is. `String(value)` gives its text. */
export class Markup extends nunjucks.runtime.SafeString {
  toJSON(): string {
    return this.val;
  }
}

/** Markup, or an empty string where there is none, so that `{% if … %}` reads as it does in PHP. */
export type Html = Markup | '';

/** Marks HTML as safe to print. Never pass it a visitor's text. */
export function markup(html: string): Html {
  return html === '' ? '' : new Markup(html);
}

/** True for `Markup` and for what Nunjucks's own `safe` and `escape` filters return. */
export function isMarkup(value: unknown): value is Markup {
  return value instanceof nunjucks.runtime.SafeString;
}
