import { cleanUrl, escapeKeepingEntities, escapeUrl, texturize, toParagraphs } from '../../formatting/index.ts';
import { stripTags, trimWords } from '../../html/index.ts';
import { escapeHtml, type Html, isMarkup, markup } from '../../view/index.ts';

/** The result is markup only if `source` is. A plain string may come from a visitor, so it stays plain. */
function markupIfSourceIs(source: unknown, result: string): Html | string {
  return isMarkup(source) ? markup(result) : result;
}

/** Escapes text or markup for HTML. Views escape plain strings automatically, and never twice. */
export function esc_html(text: unknown): Html {
  return markup(escapeKeepingEntities(text));
}

/** Escapes text or markup for an attribute. */
export function esc_attr(text: unknown): Html {
  return markup(escapeKeepingEntities(text));
}

/** Escapes text for a `<textarea>`, including any entities in it. */
export function esc_textarea(text: unknown): Html {
  return markup(escapeHtml(String(text ?? '')));
}

/** Escapes a URL for an attribute. A URL whose scheme could run code becomes empty. */
export function esc_url(url: unknown): Html {
  return markup(escapeUrl(url || ''));
}

/** Cleans a URL as `esc_url()` does, for use outside HTML. */
export function esc_url_raw(url: unknown): string {
  return cleanUrl(url || '');
}

/** Escapes text for a quoted string in an inline event handler. */
export function esc_js(text: unknown): Html {
  const quoted = String(text ?? '')
    .replaceAll('\r', '')
    .replace(/[\\']/g, '\\$&')
    .replaceAll('\n', '\\n');
  // An entity must not turn back into a quote when the browser decodes the attribute.
  return markup(quoted.replace(/[&<>"]/g, escapeHtml));
}

/** Text without its tags, scripts and styles. */
export function wp_strip_all_tags(text: unknown): Html | string {
  return markupIfSourceIs(text, stripTags(String(text ?? '')).trim());
}

/** The first words of a text, without tags. */
export function wp_trim_words(text: unknown, words = 55, more?: string | null): Html | string {
  return markupIfSourceIs(text, trimWords(String(text ?? ''), words, more ?? (isMarkup(text) ? '&hellip;' : '…')));
}

/** Turns blank lines into paragraphs. A plain string is escaped first. */
export function wpautop(text: unknown, lineBreaks = true): Html {
  return markup(toParagraphs(isMarkup(text) ? String(text) : escapeHtml(String(text ?? '')), lineBreaks));
}

/** Converts to typographic quotes, dashes and ellipses. A plain string is escaped. */
export function wptexturize(text: unknown): Html {
  return markup(texturize(isMarkup(text) ? String(text) : String(text ?? '').replace(/[&<>]/g, escapeHtml)));
}
