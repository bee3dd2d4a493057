import { toPlainText } from '../../html/index.ts';
import { urlBasePath } from '../../support/index.ts';
import { type Html, isMarkup, markup, toScriptSafeJson } from '../../view/index.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';
import type { Facade } from '../facade.ts';

type QueryValue = string | number | boolean | null | undefined | Html;

/** A number with the site's separators. */
export function number_format_i18n(this: TemplateTagThis, number: number | string, decimals = 0): string {
  const { thousands = ',', decimalPoint = '.' } = pageContextOf(this).site.locale ?? {};
  const digits = Math.min(absint(decimals), 20);
  const text = (Number(number) || 0).toLocaleString('en-US', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  // A locale's separator may be an entity, and the result is text.
  return text
    .replace(/^-(?=[0.]+$)/, '')
    .replace(/[,.]/g, (mark) => toPlainText(`x${mark === ',' ? thousands : decimalPoint}x`).slice(1, -1));
}

/** A value as a whole number that is not negative. */
export function absint(value: unknown): number {
  return Math.abs(Math.trunc(typeof value === 'boolean' ? Number(value) : Number.parseFloat(String(value)))) || 0;
}

/** JSON that is safe inside a `<script>`. */
export function wp_json_encode(value: unknown): Html {
  return markup(toScriptSafeJson(value));
}

/** Arguments, given as a dictionary or a query string, over their defaults. */
export function wp_parse_args(
  args: object | string | null | undefined,
  defaults: object = {},
): Record<string, unknown> {
  const isText = typeof args === 'string' || isMarkup(args);
  return { ...defaults, ...(isText ? Object.fromEntries(new URLSearchParams(String(args))) : args) };
}

/** A URL, by default this page's, with parameters set. `false` removes one. Values are encoded. Also takes a name, a value and a URL. */
export function add_query_arg(
  this: TemplateTagThis,
  params: Record<string, QueryValue | QueryValue[]> | string,
  ...rest: (QueryValue | QueryValue[])[]
): string {
  const isPair = typeof params === 'string';
  const given = rest[isPair ? 1 : 0];
  const page = pageContextOf(this);
  const url =
    given === undefined || given === false
      ? urlBasePath(page.site.urls.frontend) + page.url.path + page.url.search
      : String(given ?? '');
  const [, base = '', search = '', fragment = ''] = /^([^?#]*)(?:\?([^#]*))?(.*)$/s.exec(url) ?? [];
  const query = new URLSearchParams(search);
  for (const [name, value] of isPair ? [[params, rest[0]] as const] : Object.entries(params)) {
    for (const old of [...query.keys()]) if (old.startsWith(`${name}[`)) query.delete(old);
    if (value === false || value === null || value === undefined || Array.isArray(value)) query.delete(name);
    else query.set(name, value === true ? '1' : String(value));
    if (Array.isArray(value)) for (const [at, item] of value.entries()) query.set(`${name}[${at}]`, String(item));
  }
  return base + (query.size > 0 ? `?${query}` : '') + fragment;
}

/** A URL, by default this page's, without some parameters. */
export function remove_query_arg(this: Facade, names: string | string[], url: string | false = false): string {
  return this.add_query_arg(Object.fromEntries([names].flat().map((name) => [name, false])), url);
}

/** The attribute `checked`, if two values are the same as text. */
export function checked(value: unknown, current: unknown = true): Html {
  return attributeIfSame('checked', value, current);
}

/** The attribute `selected`, if two values are the same as text. */
export function selected(value: unknown, current: unknown = true): Html {
  return attributeIfSame('selected', value, current);
}

/** The attribute `disabled`, if two values are the same as text. */
export function disabled(value: unknown, current: unknown = true): Html {
  return attributeIfSame('disabled', value, current);
}

/** An id that is different at each call on a page. Do not use it in a cached composer or fragment. */
export function wp_unique_id(this: TemplateTagThis, prefix = ''): string {
  const page = pageContextOf(this);
  page.markVolatile();
  page.lastUniqueId += 1;
  return `${prefix}${page.lastUniqueId}`;
}

function attributeIfSame(name: string, one: unknown, other: unknown): Html {
  const toText = (value: unknown) => (value === true ? '1' : value === false ? '' : String(value ?? ''));
  return toText(one) === toText(other) ? markup(` ${name}='${name}'`) : '';
}
