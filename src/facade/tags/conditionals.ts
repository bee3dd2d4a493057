import type { ConditionalFlag } from '../../query/index.ts';
import { pathBelowHome } from '../../records/index.ts';
import { pathSegments } from '../../support/index.ts';
import { pageContextOf, type TemplateTagThis } from '../current-post.ts';
import { type IdsOrNames, matchesIdOrName } from '../name-matching.ts';

function hasFlag(wp: TemplateTagThis, flag: ConditionalFlag): boolean {
  return pageContextOf(wp).query.flags.includes(flag);
}

/** Whether the flag is set, and the queried post, term or author matches `wanted`. */
function matchesQueried(wp: TemplateTagThis, flag: ConditionalFlag, wanted: IdsOrNames | undefined): boolean {
  if (!hasFlag(wp, flag) || !wanted) return hasFlag(wp, flag);
  const { query, site } = pageContextOf(wp);
  if (!query.queried || query.queried.kind === 'type') return false;
  const { record } = query.queried;
  if (!('title' in record)) return matchesIdOrName(wanted, record.id, record.slug, record.name);
  const path = query.vars.pagename ?? pathBelowHome(site, record.link);
  return matchesIdOrName(wanted, record.id, record.slug, record.title, pathSegments(path).join('/'));
}

/** Whether this is the site's front page, either the blog or a static page. */
export function is_front_page(this: TemplateTagThis): boolean {
  return hasFlag(this, 'front_page');
}

/** Whether this is the blog's list of posts. */
export function is_home(this: TemplateTagThis): boolean {
  return hasFlag(this, 'home');
}

/** Whether this is the privacy policy page. On stock WordPress, the theme's `options` must name it. */
export function is_privacy_policy(this: TemplateTagThis): boolean {
  return hasFlag(this, 'privacy_policy');
}

/** Whether this shows one post of any type, or of one of these types. */
export function is_singular(this: TemplateTagThis, types?: IdsOrNames): boolean {
  return hasFlag(this, 'singular') && matchesIdOrName(types, pageContextOf(this).query.posts[0]?.type ?? '');
}

/** Whether this shows one post that is not a page: any, or one with this id, slug or title. */
export function is_single(this: TemplateTagThis, post?: IdsOrNames): boolean {
  return matchesQueried(this, 'single', post);
}

/** Whether this shows a page: any, or one with this id, slug, title or path. */
export function is_page(this: TemplateTagThis, page?: IdsOrNames): boolean {
  return matchesQueried(this, 'page', page);
}

/** Whether this shows an attachment: any, or one with this id, slug or title. */
export function is_attachment(this: TemplateTagThis, attachment?: IdsOrNames): boolean {
  return matchesQueried(this, 'attachment', attachment);
}

/** Whether the post shown has a template chosen in the editor: any, or this file (`template-custom.php`). */
export function is_page_template(this: TemplateTagThis, template?: IdsOrNames): boolean {
  const chosen = hasFlag(this, 'singular') ? pageContextOf(this).query.posts[0]?.template : undefined;
  if (chosen === undefined) return false;
  return template ? matchesIdOrName(template, chosen || 'default') : chosen !== '';
}

/** Whether this is an archive of any kind. */
export function is_archive(this: TemplateTagThis): boolean {
  return hasFlag(this, 'archive');
}

/** Whether this is the archive of a custom post type: any, or one of these types. */
export function is_post_type_archive(this: TemplateTagThis, types?: IdsOrNames): boolean {
  return hasFlag(this, 'post_type_archive') && matchesIdOrName(types, pageContextOf(this).query.vars.post_type ?? '');
}

/** Whether this is a category's archive: any, or one with this id, slug or name. */
export function is_category(this: TemplateTagThis, category?: IdsOrNames): boolean {
  return matchesQueried(this, 'category', category);
}

/** Whether this is a tag's archive: any, or one with this id, slug or name. */
export function is_tag(this: TemplateTagThis, tag?: IdsOrNames): boolean {
  return matchesQueried(this, 'tag', tag);
}

/** Whether this is a custom taxonomy's archive: any, one of this taxonomy, or that of this term. */
export function is_tax(this: TemplateTagThis, taxonomy?: IdsOrNames, term?: IdsOrNames): boolean {
  const { queried } = pageContextOf(this).query;
  if (!taxonomy) return hasFlag(this, 'tax');
  return (
    queried?.kind === 'term' && matchesIdOrName(taxonomy, queried.record.taxonomy) && matchesQueried(this, 'tax', term)
  );
}

/** Whether this is an author's archive: any, or one with this id, slug or name. */
export function is_author(this: TemplateTagThis, author?: IdsOrNames): boolean {
  return matchesQueried(this, 'author', author);
}

/** Whether this is the archive of a year, month or day. */
export function is_date(this: TemplateTagThis): boolean {
  return hasFlag(this, 'date');
}

/** Whether this is a year's archive. */
export function is_year(this: TemplateTagThis): boolean {
  return hasFlag(this, 'year');
}

/** Whether this is a month's archive. */
export function is_month(this: TemplateTagThis): boolean {
  return hasFlag(this, 'month');
}

/** Whether this is a day's archive. */
export function is_day(this: TemplateTagThis): boolean {
  return hasFlag(this, 'day');
}

/** Whether this shows the results of a search. */
export function is_search(this: TemplateTagThis): boolean {
  return hasFlag(this, 'search');
}

/** Whether nothing was found at this URL. */
export function is_404(this: TemplateTagThis): boolean {
  return hasFlag(this, '404');
}

/** Whether this is the second or a later page of a list. */
export function is_paged(this: TemplateTagThis): boolean {
  return hasFlag(this, 'paged');
}
