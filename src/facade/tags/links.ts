import { absint, postFormatPath, postPartLink } from '../../query/index.ts';
import { buildPath, datePath, findType, indexPhpPrefix, linkInContext } from '../../records/index.ts';
import { type AwaitableIfId, type PostRef, pageContextOf, type TemplateTagThis, withPost } from '../current-post.ts';
import type { Facade } from '../facade.ts';

/** A URL on the frontend, in the page's language. It is root-relative unless the server has a `--public-url`. */
export function home_url(this: TemplateTagThis, path = ''): string {
  const { site } = pageContextOf(this);
  if (!path) return (site.context?.root ?? site.urls.frontend) || '/';
  return (path === '/' && site.context?.home) || linkInContext(site, 'home', String(path));
}

function linkTo(wp: TemplateTagThis, kind: 'archive' | 'search' | 'feed', path: string): string {
  return linkInContext(pageContextOf(wp).site, kind, path);
}

/** A URL on WordPress itself. */
export function site_url(this: TemplateTagThis, path = ''): string {
  return pageContextOf(this).site.urls.wordpress + (path && `/${String(path).replace(/^\/+/, '')}`);
}

/** A URL in wp-admin. */
export function admin_url(this: Facade, path = ''): string {
  return this.site_url(`wp-admin/${String(path).replace(/^\/+/, '')}`);
}

/** A post's URL on the frontend. */
export function get_permalink<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, string | false> {
  return withPost(this, post, ({ link }) => link, false as const);
}

/** A post's URL on the frontend. */
export function get_the_permalink<Ref extends PostRef = undefined>(
  this: Facade,
  post?: Ref,
): AwaitableIfId<Ref, string | false> {
  return this.get_permalink(post);
}

/** A post's URL on the frontend, to print. */
export function the_permalink<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
): AwaitableIfId<Ref, string> {
  return withPost(this, post, ({ link }) => link, '');
}

/** A post's URL, with the number of the part that is being shown. */
export function wp_get_canonical_url<Ref extends PostRef = undefined>(
  this: Facade,
  post?: Ref,
): AwaitableIfId<Ref, string | false> {
  const { site, query } = pageContextOf(this);
  const partOf = (id: number) => (id === this.get_queried_object_id() ? absint(query.vars.page) : 1);
  return withPost(this, post, (found) => postPartLink(site, found, partOf(found.id), false), false as const);
}

/** The URL of a post type's archive, or false if it has none. For `post`, the blog's URL. */
export async function get_post_type_archive_link(this: Facade, type: string): Promise<string | false> {
  const { site, wordpress } = pageContextOf(this);
  if (type === 'post')
    return (await wordpress.posts.get(await pageContextOf(this).source.postsPage(), 'page'))?.link ?? this.home_url();
  const archive = findType(site, type)?.archive;
  return archive ? (site.context?.archives[type] ?? this.home_url(archive)) : false;
}

/** The URL of a format's archive. */
export function get_post_format_link(this: Facade, format: string): string {
  return linkTo(this, 'archive', postFormatPath(pageContextOf(this).site, format));
}

/** The URL of a year's archive. */
export function get_year_link(this: Facade, year?: number | string | false): string {
  return linkTo(this, 'archive', datePath(pageContextOf(this).site.permalinks, ...withToday(this, [year])));
}

/** The URL of a month's archive. */
export function get_month_link(this: Facade, year?: number | string | false, month?: number | string | false): string {
  return linkTo(this, 'archive', datePath(pageContextOf(this).site.permalinks, ...withToday(this, [year, month])));
}

/** The URL of a day's archive. */
export function get_day_link(
  this: Facade,
  ...date: [year?: number | string | false, month?: number | string | false, day?: number | string | false]
): string {
  return linkTo(
    this,
    'archive',
    datePath(pageContextOf(this).site.permalinks, ...withToday(this, [date[0], date[1], date[2]])),
  );
}

/** Fills in the missing parts of a date from today's date. */
function withToday(wp: Facade, parts: unknown[]): [year: number, month?: number, day?: number] {
  return parts.map((part, at) => Number(part || wp.wp_date('Ynj'.charAt(at)))) as [number];
}

/** The URL of a search for these words, or for the current ones. */
export function get_search_link(this: Facade, words = ''): string {
  const { permalinks } = pageContextOf(this).site;
  const encoded = new URLSearchParams({ s: String(words || this.get_search_query(false)) }).toString().slice(2);
  const pretty = buildPath(permalinks, indexPhpPrefix(permalinks), 'search', encoded.replaceAll('%2F', '/'));
  return linkTo(this, 'search', permalinks.structure ? pretty : `?s=${encoded}`);
}

/** The URL of the site's feed. */
export function get_feed_link(this: Facade, feed = ''): string {
  const { permalinks } = pageContextOf(this).site;
  const pretty = buildPath(permalinks, indexPhpPrefix(permalinks), 'feed', feed === 'rss2' ? '' : feed);
  return linkTo(this, 'feed', permalinks.structure ? pretty : `?feed=${feed || 'rss2'}`);
}
