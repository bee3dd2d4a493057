import {
  dateFormatOf,
  escapeKeepingEntities,
  isRightToLeft,
  languageOf,
  offsetAt,
  texturize,
  timeFormatOf,
  toHtmlAttributes,
} from '../../formatting/index.ts';
import type { RestParams } from '../../rest/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { chooseOption, parseArguments, unsupportedArgumentError } from '../../wordpress/index.ts';
import { canCallPhp, phpValue } from '../call-php.ts';
import { translateCore } from '../core-translations.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';
import type { Facade } from '../facade.ts';
import { localizeSearchForm } from '../markup/search-form.ts';

type Info = 'name' | 'description' | 'url' | 'wpurl' | 'language' | 'charset' | 'html_type' | 'rss2_url';

/** The site's name, or another fact about it. `display` adds typography to its name and description. */
export function get_bloginfo(this: Facade, show: Info | '' = 'name', filter: 'raw' | 'display' = 'raw'): Html | string {
  const { site } = pageContextOf(this);
  const text = (html: string) => markup(escapeKeepingEntities(filter === 'display' ? texturize(html) : html));
  return chooseOption<() => Html | string>('get_bloginfo', 'the field', show || 'name', {
    name: () => text(site.name),
    description: () => text(site.description),
    url: () => this.home_url(),
    wpurl: () => this.site_url(),
    language: () => languageOf(site),
    charset: () => 'UTF-8',
    html_type: () => 'text/html',
    rss2_url: () => this.get_feed_link(),
  })();
}

/** The site's name, or another fact about it, to print. */
export function bloginfo(this: Facade, show: Info | '' = 'name'): Html | string {
  return this.get_bloginfo(show, 'display');
}

/** The page's locale, such as `en_US`. */
export function get_locale(this: TemplateTagThis): string {
  return String(pageContextOf(this).site.options.language || 'en_US');
}

/** Whether the page's language is written from right to left. */
export function is_rtl(this: TemplateTagThis): boolean {
  return isRightToLeft(pageContextOf(this).site);
}

/** The `lang` and `dir` attributes for `<html>`. */
export function language_attributes(this: Facade): Html {
  return markup(toHtmlAttributes({ dir: this.is_rtl() && 'rtl', lang: languageOf(pageContextOf(this).site) }).trim());
}

/** The URL of the site's icon, or an empty string. */
export function get_site_icon_url(this: TemplateTagThis): string {
  return pageContextOf(this).site.icon;
}

/** One of the site's settings. A setting that cannot be read is an error, unless a fallback is given. */
export async function get_option(this: Facade, name: string, fallback?: unknown): Promise<unknown> {
  const { site, wordpress } = pageContextOf(this);
  const getters: Record<string, () => unknown> = {
    blogname: () => this.get_bloginfo('name'),
    blogdescription: () => this.get_bloginfo('description'),
    home: () => this.home_url(),
    siteurl: () => this.site_url(),
    date_format: () => dateFormatOf(site),
    time_format: () => timeFormatOf(site),
    timezone_string: () => (typeof site.timezone === 'string' ? site.timezone : ''),
    gmt_offset: () => offsetAt(site.timezone, pageContextOf(this).now()) / 3600,
    permalink_structure: () => site.permalinks.structure,
    posts_per_page: () => pageContextOf(this).source.postsPerPage(),
    show_on_front: () => (site.showsPostsOnFront ? 'posts' : 'page'),
    page_on_front: () => site.frontPage,
    page_for_posts: () => pageContextOf(this).source.postsPage(),
    sticky_posts: async () => (await wordpress.posts.list({ types: ['post'], sticky: true })).posts.map(({ id }) => id),
  };
  if (Object.hasOwn(getters, name)) return getters[name]?.();
  if (Object.hasOwn(site.options, name)) return structuredClone(site.options[name]);
  if (fallback !== undefined) return fallback;
  // WordPress refuses this, and lists the option for an administrator to allow.
  if (canCallPhp(this)) return phpValue(this, 'get_option', name);
  throw unsupportedArgumentError(
    'get_option',
    `"${name}"`,
    "State it under `options` in theme.ts, add it to the plugin's wp_node_options filter, or pass a fallback.",
  );
}

/** The search form. In a view it is `forms.search`, if the theme has that view. */
export function get_search_form(this: Facade, args: { aria_label?: string; echo?: boolean } | boolean = {}): Html {
  const { aria_label } =
    typeof args === 'boolean' ? {} : parseArguments('get_search_form', args, ['aria_label', 'echo']);
  const form = toHtmlAttributes({
    role: 'search',
    'aria-label': aria_label,
    method: 'get',
    class: 'search-form',
    action: this.home_url('/'),
  });
  const html = `<form${form}>
<label><span class="screen-reader-text">${translateCore(this, 'Search for:|label')}</span>
<input type="search" class="search-field" placeholder="${this.esc_attr(translateCore(this, 'Search &hellip;|placeholder'))}" value="${this.get_search_query()}" name="s" /></label>
<input type="submit" class="search-submit" value="${this.esc_attr(translateCore(this, 'Search|submit button'))}" />
</form>`;
  return markup(localizeSearchForm(html, pageContextOf(this).site.context));
}

/** Reads any REST route as a visitor, such as `api('/wp/v2/posts', { per_page: 3 })`. The response is cached. */
export function api<T = unknown>(this: TemplateTagThis, route: string, params: RestParams = {}): Promise<T> {
  if (/^(\w+:)?\/\//.test(route))
    throw unsupportedArgumentError('api', `the address "${route}"`, 'Give a route, such as /wp/v2/posts.');
  return pageContextOf(this).wordpress.api(route.replace(/^\/?(wp-json\/)?/, '/'), params) as Promise<T>;
}
