import { decodeHTMLStrict } from 'entities';
import { escapeKeepingEntities } from '../../formatting/index.ts';
import { sprintf as format } from '../../i18n/index.ts';
import { escapeHtml, type Html, isMarkup, markup } from '../../view/index.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';
import type { Facade } from '../facade.ts';

// A theme has one set of translations, so the last parameter, WordPress's text domain, is accepted and ignored.

/** A text in the site's language, from the theme's gettext files. */
export function __(this: TemplateTagThis, text: string, _domain?: string): string {
  return pageContextOf(this).translator.find(String(text)) ?? text;
}

/** As `__()`, for a text that needs a context to be translated. */
export function _x(this: TemplateTagThis, text: string, context: string, _domain?: string): string {
  return pageContextOf(this).translator.find(String(text), context) ?? text;
}

/** The singular or plural form of a text for a count, in the site's language. */
export function _n(this: TemplateTagThis, single: string, plural: string, count: number, _domain?: string): string {
  return pageContextOf(this).translator.plural(single, plural, Number(count));
}

/** As `_n()`, with a context. */
export function _nx(
  this: TemplateTagThis,
  single: string,
  plural: string,
  count: number,
  context: string,
  _domain?: string,
): string {
  return pageContextOf(this).translator.plural(single, plural, Number(count), context);
}

/** PHP's `sprintf`. If any argument is markup, the result is markup and the other arguments are escaped. */
export function sprintf(template: unknown, ...values: unknown[]): Html | string {
  const text = isMarkup(template) ? template : decodeTypography(String(template));
  if (![template, ...values].some(isMarkup)) return format(String(text), ...values);
  const toHtml = (part: unknown) =>
    typeof part === 'number' ? part : isMarkup(part) ? String(part) : escapeHtml(String(part ?? ''));
  return markup(format(isMarkup(text) ? String(text) : escapeKeepingEntities(text), ...values.map(toHtml)));
}

/** Translations often have entities such as `&ldquo;`. Those that mean something in HTML, or in a format, stay. */
function decodeTypography(text: string): string {
  return text.replace(/&#?\w+;/g, (entity) =>
    /[<>&"'%]/.test(decodeHTMLStrict(entity)) ? entity : decodeHTMLStrict(entity),
  );
}

/** Prints as `__()` does. */
export const _e = __;

/** Prints as `_x()` does. */
export const _ex = _x;

/** As `__()`, escaped for HTML. */
export function esc_html__(this: Facade, text: string, _domain?: string): Html {
  return this.esc_html(this.__(text));
}

/** As `_x()`, escaped for HTML. */
export function esc_html_x(this: Facade, text: string, context: string, _domain?: string): Html {
  return this.esc_html(this._x(text, context));
}

/** As `__()`, escaped for an attribute. */
export function esc_attr__(this: Facade, text: string, _domain?: string): Html {
  return this.esc_attr(this.__(text));
}

/** As `_x()`, escaped for an attribute. */
export function esc_attr_x(this: Facade, text: string, context: string, _domain?: string): Html {
  return this.esc_attr(this._x(text, context));
}

/** Prints as `esc_html__()` does. */
export const esc_html_e = esc_html__;

/** Prints as `esc_attr__()` does. */
export const esc_attr_e = esc_attr__;
