import {
  dateFormatOf,
  formatSiteDate,
  formatTime,
  fromLocalTime,
  fromTimestamp,
  timeFormatOf,
  toTimestamp,
  wrapIfNotEmpty,
} from '../../formatting/index.ts';
import type { PostRecord, Site } from '../../records/index.ts';
import type { Awaitable } from '../../support/index.ts';
import type { Html } from '../../view/index.ts';
import { canCallPhp, phpValue } from '../call-php.ts';
import { type AwaitableIfId, type PostRef, pageContextOf, type TemplateTagThis, withPost } from '../current-post.ts';
import type { Facade } from '../facade.ts';

type Formatted<Ref> = AwaitableIfId<Ref, string | false>;

function postDate<Ref extends PostRef>(
  wp: TemplateTagThis,
  post: Ref | undefined,
  field: 'date' | 'modified',
  format: string | null | undefined,
  defaultFormat: (site: Site) => string,
): Formatted<Ref> {
  const { site } = pageContextOf(wp);
  const read = (found: PostRecord) => formatSiteDate(site, format || defaultFormat(site), found[field]);
  return withPost(wp, post, read, false as const);
}

/** The day on which a post was published, in PHP's format letters or the site's date format. */
export function get_the_date<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  format?: string | null,
  post?: Ref,
): Formatted<Ref> {
  return postDate(this, post, 'date', format, dateFormatOf);
}

/** The time at which a post was published, in PHP's format letters or the site's time format. */
export function get_the_time<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  format?: string | null,
  post?: Ref,
): Formatted<Ref> {
  return postDate(this, post, 'date', format, timeFormatOf);
}

/** The day on which a post was last changed. */
export function get_the_modified_date<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  format?: string | null,
  post?: Ref,
): Formatted<Ref> {
  return postDate(this, post, 'modified', format, dateFormatOf);
}

/** The time at which a post was last changed. */
export function get_the_modified_time<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  format?: string | null,
  post?: Ref,
): Formatted<Ref> {
  return postDate(this, post, 'modified', format, timeFormatOf);
}

/** When a post was published, in the site's time zone or in UTC. */
export function get_post_time<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  format = 'U',
  gmt = false,
  post?: Ref,
): Formatted<Ref> {
  if (!gmt) return postDate(this, post, 'date', format, dateFormatOf);
  return withPost(this, post, ({ dateGmt }) => formatTime(format, fromLocalTime(dateGmt, 'UTC')), false as const);
}

/** When a post was published or changed, in seconds since 1970. */
export function get_post_timestamp<Ref extends PostRef = undefined>(
  this: TemplateTagThis,
  post?: Ref,
  field: 'date' | 'modified' = 'date',
): AwaitableIfId<Ref, number | false> {
  const { timezone } = pageContextOf(this).site;
  return withPost(this, post, (found) => toTimestamp(fromLocalTime(found[field], timezone)) / 1000, false as const);
}

/** The current post's date between two pieces of markup. Unlike in PHP, it prints for every post of the same day. */
export function the_date(this: Facade, format = '', before = '', after = ''): Html {
  return wrapIfNotEmpty(before, this.esc_html(this.get_the_date(format) || ''), after);
}

/** The current post's time, to print. */
export function the_time(this: Facade, format = ''): string {
  return this.get_the_time(format) || '';
}

/** The day on which the current post was last changed, between two pieces of markup. */
export function the_modified_date(this: Facade, format = '', before = '', after = ''): Html {
  return wrapIfNotEmpty(before, this.esc_html(this.get_the_modified_date(format) || ''), after);
}

/** Formats a Unix timestamp, by default the current time, in the site's time zone and language. */
export function wp_date(this: TemplateTagThis, format: string, timestamp?: number | null): string {
  const page = pageContextOf(this);
  const { site } = page;
  return formatTime(format, fromTimestamp(timestamp == null ? page.now() : timestamp * 1000, site.timezone), site);
}

/** One of WordPress's `Y-m-d H:i:s` dates, such as `post_date`, in another format. */
export function mysql2date(this: TemplateTagThis, format: string, date: string): string | false {
  return date ? formatSiteDate(pageContextOf(this).site, format, date) : false;
}

/** As `wp_date()`, for a timestamp that already includes the site's offset, as `strtotime()` of a post's date does. */
export function date_i18n(this: Facade, format: string, timestamp?: number | false | null): string {
  if (timestamp === undefined || timestamp === null || timestamp === false) return this.wp_date(format);
  if (format === 'U') return String(timestamp);
  const local = new Date(Number(timestamp) * 1000).toISOString().slice(0, 19).replace('T', ' ');
  return formatSiteDate(pageContextOf(this).site, format, local);
}

const TIME_UNITS = Object.entries({
  year: 31_536_000,
  month: 2_592_000,
  week: 604_800,
  day: 86_400,
  hour: 3600,
  minute: 60,
});

/** The time between two Unix timestamps, such as "5 days". Without the second, the page is refreshed as the time passes. */
export function human_time_diff(this: Facade, from: number, to = 0): Awaitable<string> {
  const page = pageContextOf(this);
  const seconds = Math.abs((Number(to) || page.now() / 1000) - Number(from));
  const [unit, length] = TIME_UNITS.find(([, size]) => seconds >= size) ?? ['second', 1];
  const count = Math.max(1, Math.round(seconds / length));
  if (!to) page.depend({ tags: [], expires: page.now() + Math.max(60, length / 4) * 1000 });
  // Only WordPress has the plural forms of other languages.
  if (canCallPhp(this) && !this.get_locale().startsWith('en'))
    return phpValue(this, 'human_time_diff', 1, 1 + count * length);
  return this._n(`%s ${unit}`, `%s ${unit}s`, count).replace('%s', String(count));
}
