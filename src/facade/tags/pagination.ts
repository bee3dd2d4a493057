import { anchor, toHtmlAttributes } from '../../formatting/index.ts';
import { absint, pagedPath } from '../../query/index.ts';
import { buildPath, indexPhpPrefix, joinSegments } from '../../records/index.ts';
import { mergeParams } from '../../support/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { isTruthy, parseArguments } from '../../wordpress/index.ts';
import { formatCount, translateCore } from '../core-translations.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';
import type { Facade } from '../facade.ts';
import {
  NAVIGATION_ARGUMENTS,
  type NavigationArgs,
  navigationMarkup,
  previousAndNextLinks,
} from '../markup/navigation.ts';

function currentPage(wp: TemplateTagThis): number {
  return absint(pageContextOf(wp).query.vars.paged) || 1;
}

function withParams(url: string, added: [string, string][]): string {
  if (added.length === 0 && !url.includes('?')) return url;
  const [path, search] = url.split('?');
  const params = mergeParams(new URLSearchParams(search), added);
  return params.size > 0 ? `${path}?${params}` : `${path}`;
}

/** The URL of another page of the list being shown. */
export function get_pagenum_link(this: TemplateTagThis, number = 1): string {
  const { site, url } = pageContextOf(this);
  const params = new URLSearchParams(url.search);
  params.delete('paged');
  if (!site.permalinks.structure && number > 1) params.set('paged', String(number));

  const { permalinks, urls, version } = site;
  if (!permalinks.structure) return withParams(urls.frontend + url.path, [...params]);

  const bare = url.path.replace(/^\/index\.php|(?<=\/)page\/\d+\/?$/g, '');
  const first = buildPath(permalinks, joinSegments(bare) && indexPhpPrefix(permalinks), bare);
  if (number > 1) return withParams(urls.frontend + pagedPath(site, first, Number(number)), [...params]);
  // Before WordPress 6.4, the first page's URL keeps the slash that came before `page/2`.
  const link = urls.frontend + first;
  const isSlashed = permalinks.structure.endsWith('/') || (version < 6.4 && bare.endsWith('/'));
  return withParams(link.replace(/\/?$/, isSlashed ? '/' : '') || '/', [...params]);
}

const PAGINATE_DEFAULTS = {
  aria_current: 'page',
  show_all: false,
  prev_next: true,
  end_size: 1,
  mid_size: 2,
  add_fragment: '',
  before_page_number: '',
  after_page_number: '',
};

export interface PaginateArgs extends Partial<typeof PAGINATE_DEFAULTS> {
  prev_text?: string;
  next_text?: string;
  /** A URL in which `%_%` stands for `format`. */
  base?: string;
  /** The part of the URL that pages after the first add, with `%#%` for the page number. */
  format?: string;
  total?: number;
  current?: number;
  add_args?: Record<string, string | number>;
  type?: 'plain' | 'list' | 'array';
}

const PAGINATE_ARGUMENTS = [
  ...Object.keys(PAGINATE_DEFAULTS),
  'prev_text',
  'next_text',
  'base',
  'format',
  'total',
  'current',
  'add_args',
  'type',
];

/** Returns a function that builds the URL for a page number. */
function pageUrlBuilder(
  wp: Facade,
  { base, format, add_args = {}, add_fragment = '' }: PaginateArgs,
): (page: number) => string {
  const { permalinks, version } = pageContextOf(wp).site;
  const [first = '', search] = wp.get_pagenum_link().split('?');
  const kept = [...Object.entries(add_args), ...new URLSearchParams(search)];
  // Before WordPress 7, the first page's link ends in a slash even where the site's URLs do not.
  const slashed = first.replace(/\/?$/, '/');
  const defaultUrl = (page: number) => (page > 1 ? wp.get_pagenum_link(page) : version < 7 ? slashed : first);
  const defaultFormat = permalinks.structure ? buildPath(permalinks, 'page/%#%').slice(1) : '?paged=%#%';
  const customUrl = (page: number) =>
    (base ?? `${slashed}%_%`).replace('%_%', page > 1 ? (format ?? defaultFormat) : '').replaceAll('%#%', String(page));
  const customParams = new URLSearchParams(customUrl(2).split('?')[1]);
  const added = kept
    .filter(([name]) => !customParams.has(name))
    .map(([name, value]): [string, string] => [name, String(value)]);
  return (page) => withParams((base ?? format) ? customUrl(page) : defaultUrl(page), added) + add_fragment;
}

/** Numbered links to the pages of the list being shown or, given `total` and `current`, of another list. */
export function paginate_links<const Args extends PaginateArgs | string>(
  this: Facade,
  args?: Args,
): Args extends { type: 'array' } ? Html[] : Html {
  const parsed: PaginateArgs = parseArguments('paginate_links', args ?? {}, PAGINATE_ARGUMENTS);
  const options = {
    prev_text: translateCore(this, '&laquo; Previous'),
    next_text: translateCore(this, 'Next &raquo;'),
    ...PAGINATE_DEFAULTS,
    ...parsed,
  };
  const total = Math.min(Number(parsed.total ?? pageContextOf(this).query.pages), Number.MAX_SAFE_INTEGER);
  const current = Number(parsed.current ?? currentPage(this));
  if (total < 2) return (parsed.type === 'array' ? [] : '') as never;

  const urlOf = pageUrlBuilder(this, parsed);
  const link = (page: number, text: string, role = '') =>
    anchor(urlOf(page), text, { class: `${role} page-numbers`.trim() });
  const ends = Math.max(1, options.end_size);
  const isShown = (page: number) =>
    isTruthy(options.show_all) || page <= ends || page > total - ends || Math.abs(page - current) <= options.mid_size;

  const lastHidden = (page: number) =>
    Math.floor(Math.min(total - ends, page < current ? current - options.mid_size - 1 : total));
  const links: string[] = [];
  for (let page = 1; page <= total; page += 1) {
    if (isShown(page)) {
      const text = options.before_page_number + formatCount(this, page) + options.after_page_number;
      const currentAttributes = toHtmlAttributes({
        'aria-current': options.aria_current,
        class: 'page-numbers current',
      });
      links.push(page === current ? `<span${currentAttributes}>${text}</span>` : link(page, text));
    } else if (isShown(page - 1)) links.push('<span class="page-numbers dots">&hellip;</span>');
    else page = Math.max(page, lastHidden(page)) || page;
  }
  if (isTruthy(options.prev_next) && current > 1) links.unshift(link(current - 1, options.prev_text, 'prev'));
  if (isTruthy(options.prev_next) && current < total) links.push(link(current + 1, options.next_text, 'next'));

  if (parsed.type === 'array') return links.map(markup) as never;
  const list = () => `<ul class="page-numbers">\n${links.map((html) => `\t<li>${html}</li>\n`).join('')}</ul>\n`;
  return markup(parsed.type === 'list' ? list() : links.join('\n')) as never;
}

/** Numbered links to the pages of the list being shown, in a `<nav>`. */
export function get_the_posts_pagination(this: Facade, args: (PaginateArgs & NavigationArgs) | string = {}): Html {
  const parsed = parseArguments('get_the_posts_pagination', args, [...PAGINATE_ARGUMENTS, ...NAVIGATION_ARGUMENTS]);
  return markup(
    pageContextOf(this).memoizeMarkup(`pagination:${JSON.stringify(parsed)}`, [], () =>
      String(pagination(this, parsed)),
    ),
  );
}

function pagination(wp: Facade, parsed: PaginateArgs & NavigationArgs): Html {
  const { screen_reader_text, aria_label, class: _, ...rest } = parsed;
  const type = parsed.type === 'list' ? 'list' : 'plain';
  const links = wp.paginate_links({
    mid_size: 1,
    prev_text: translateCore(wp, 'Previous|previous set of posts'),
    next_text: translateCore(wp, 'Next|next set of posts'),
    ...rest,
    type,
  });
  const defaults = {
    screen_reader_text: translateCore(wp, 'Posts pagination'),
    aria_label: translateCore(wp, 'Posts pagination'),
    class: 'pagination',
  };
  return navigationMarkup(String(links), parsed, defaults);
}

/** Numbered links to the pages of the list being shown, in a `<nav>`. */
export const the_posts_pagination = get_the_posts_pagination;

/** A link to the next page of the list being shown, which has older posts. */
export function get_next_posts_link(this: Facade, text?: string | null, lastPage = 0): Html {
  const next = currentPage(this) + 1;
  const exists = !this.is_single() && next <= (lastPage || pageContextOf(this).query.pages);
  return exists ? markup(anchor(this.get_pagenum_link(next), text ?? translateCore(this, 'Next Page &raquo;'))) : '';
}

/** A link to the previous page of the list being shown, which has newer posts. */
export function get_previous_posts_link(this: Facade, text?: string | null): Html {
  const previous = currentPage(this) - 1;
  const exists = !this.is_single() && previous > 0;
  return exists
    ? markup(anchor(this.get_pagenum_link(previous), text ?? translateCore(this, '&laquo; Previous Page')))
    : '';
}

/** A link to the next page of the list being shown. */
export const next_posts_link = get_next_posts_link;

/** A link to the previous page of the list being shown. */
export const previous_posts_link = get_previous_posts_link;

/** Links to older and newer posts, in a `<nav>`. */
export function get_the_posts_navigation(
  this: Facade,
  args: (NavigationArgs & { prev_text?: string; next_text?: string }) | string = {},
): Html {
  const parsed = parseArguments('get_the_posts_navigation', args, ['prev_text', 'next_text', ...NAVIGATION_ARGUMENTS]);
  if (pageContextOf(this).query.pages < 2) return '';
  const older = this.get_next_posts_link(parsed.prev_text ?? translateCore(this, 'Older posts'));
  const newer = this.get_previous_posts_link(parsed.next_text ?? translateCore(this, 'Newer posts'));
  const defaults = {
    screen_reader_text: translateCore(this, 'Posts navigation'),
    aria_label: translateCore(this, 'Posts'),
    class: 'posts-navigation',
  };
  return navigationMarkup(previousAndNextLinks(older, newer), parsed, defaults);
}

/** Links to older and newer posts, in a `<nav>`. */
export const the_posts_navigation = get_the_posts_navigation;
