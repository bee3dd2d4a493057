import { pageNumberOf } from '../../query/index.ts';
import { type Html, markup } from '../../view/index.ts';
import { findTaxonomy, findType, stripTags } from '../../wordpress/index.ts';
import type { Facade } from '../facade.ts';
import { dateFormatOf, formatSiteDate } from '../format/date.ts';
import { between, escapeKeepingEntities } from '../format/escape.ts';
import { toParagraphs } from '../format/paragraphs.ts';
import { texturize } from '../format/typography.ts';
import { pageOf, type Stateful } from '../state.ts';

const FORMAT_TITLES: Record<string, string> = { Gallery: 'Galleries', Status: 'Statuses', Audio: 'Audio' };

function prefixed(prefix: string, title: string | undefined): Html {
  return between(prefix, title ?? '', '');
}

/** The title of the post or posts page being shown, without markup. */
export function single_post_title(this: Stateful, prefix = ''): Html {
  const { queried } = pageOf(this).query;
  return prefixed(prefix, queried?.kind === 'post' ? stripTags(queried.record.title) : '');
}

/** The name of the term whose archive is being shown. */
export function single_term_title(this: Stateful, prefix = ''): Html {
  const { queried } = pageOf(this).query;
  return prefixed(prefix, queried?.kind === 'term' ? texturize(stripTags(queried.record.name)) : '');
}

/** The name of the category whose archive is being shown. */
export const single_cat_title = single_term_title;

/** The name of the tag whose archive is being shown. */
export const single_tag_title = single_term_title;

/** The name of the post type whose archive is being shown. */
export function post_type_archive_title(this: Facade, prefix = ''): Html {
  const { site, query } = pageOf(this);
  return prefixed(prefix, this.is_post_type_archive() ? findType(site, query.vars.post_type ?? '')?.label : '');
}

function authorName(wp: Stateful): string {
  const { queried } = pageOf(wp).query;
  return queried?.kind === 'user' ? queried.record.name : '';
}

/** The year, month or day of a date archive. */
function periodOf(wp: Facade, dayFormat: string): string {
  const { site, query } = pageOf(wp);
  const date = query.posts[0]?.date;
  return date ? formatSiteDate(site, wp.is_year() ? 'Y' : wp.is_month() ? 'F Y' : dayFormat, date) : '';
}

/** An archive's heading, such as "Category: <span>News</span>". */
export function get_the_archive_title(this: Facade): Html {
  const { site, query } = pageOf(this);
  if (query.printed) return markup(query.printed.archiveTitle);
  const heading = (kind: string, name: unknown) => markup(`${kind}: <span>${name}</span>`);
  const term = String(this.single_term_title());
  if (this.is_category()) return heading('Category', term);
  if (this.is_tag()) return heading('Tag', term);
  if (this.is_author()) return heading('Author', authorName(this));
  if (this.is_date())
    return heading(this.is_year() ? 'Year' : this.is_month() ? 'Month' : 'Day', periodOf(this, 'F j, Y'));
  if (this.is_tax('post_format')) return markup(FORMAT_TITLES[term] ?? `${term}s`);
  if (this.is_post_type_archive()) return heading('Archives', this.post_type_archive_title());
  const taxonomy = query.queried?.kind === 'term' ? findTaxonomy(site, query.queried.record.taxonomy) : undefined;
  return taxonomy ? heading(taxonomy.singularLabel, term) : markup('Archives');
}

/** An archive's heading between two pieces of markup. */
export function the_archive_title(this: Facade, before = '', after = ''): Html {
  return between(before, this.get_the_archive_title(), after);
}

/** The description of the term, author or post type whose archive is being shown. */
export function get_the_archive_description(this: Facade): Html {
  const { site, query } = pageOf(this);
  const { queried, printed } = query;
  if (printed) return markup(printed.archiveDescription);
  if (queried?.kind === 'user') return markup(queried.record.description);
  const text =
    queried?.kind === 'type'
      ? findType(site, queried.name)?.description
      : queried?.kind === 'term' && queried.record.description;
  return text ? markup(toParagraphs(texturize(text))) : '';
}

/** An archive's description between two pieces of markup, or nothing if it has none. */
export function the_archive_description(this: Facade, before = '', after = ''): Html {
  return between(before, this.get_the_archive_description(), after);
}

function subjectOf(wp: Facade): unknown {
  if (wp.is_404()) return 'Page not found';
  if (wp.is_search()) return `Search Results for &#8220;${wp.get_search_query()}&#8221;`;
  if (wp.is_front_page()) return pageOf(wp).site.name;
  if (wp.is_post_type_archive()) return wp.post_type_archive_title();
  const period = () => wp.is_date() && periodOf(wp, dateFormatOf(pageOf(wp).site));
  return wp.single_term_title() || wp.single_post_title() || authorName(wp) || period();
}

/** The text for the page's `<title>`. */
export function wp_get_document_title(this: Facade): Html {
  const { site, query } = pageOf(this);
  if (query.printed) return markup(escapeKeepingEntities(query.printed.documentTitle));
  const number = pageNumberOf(query.vars);
  const parts = [
    subjectOf(this),
    number > 1 && !this.is_404() && `Page ${number}`,
    this.is_front_page() ? site.description : site.name,
  ];
  return markup(escapeKeepingEntities(texturize(parts.filter(Boolean).join(' - '))));
}
