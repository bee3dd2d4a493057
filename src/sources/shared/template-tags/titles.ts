import {
  dateFormatOf,
  escapeKeepingEntities,
  formatSiteDate,
  texturize,
  toParagraphs,
} from '../../../formatting/index.ts';
import {
  type MainQuery,
  pageNumberOf,
  queriedPostTitle,
  queriedTermTitle,
  queriedTypeTitle,
} from '../../../query/index.ts';
import { findTaxonomy, findType, type Site } from '../../../records/index.ts';
import type { CurrentPage } from '../../../wordpress/index.ts';

const FORMAT_TITLES: Record<string, string> = { Gallery: 'Galleries', Status: 'Statuses', Audio: 'Audio' };

export function archiveTitle({ site, query }: CurrentPage): string {
  const { flags, queried } = query;
  const heading = (kind: string, name: string) => `${kind}: <span>${name}</span>`;
  const term = queriedTermTitle(query);
  const taxonomy = queried?.kind === 'term' ? queried.record.taxonomy : '';
  if (flags.includes('category')) return heading('Category', term);
  if (flags.includes('tag')) return heading('Tag', term);
  if (flags.includes('author')) return heading('Author', authorName(query));
  if (flags.includes('date')) {
    const unit = flags.includes('year') ? 'Year' : flags.includes('month') ? 'Month' : 'Day';
    return heading(unit, archiveDate(site, query, 'F j, Y'));
  }
  if (flags.includes('tax') && taxonomy === 'post_format') return FORMAT_TITLES[term] ?? `${term}s`;
  if (flags.includes('post_type_archive')) return heading('Archives', queriedTypeTitle(query, site));
  const label = findTaxonomy(site, taxonomy)?.singularLabel;
  return label === undefined ? 'Archives' : heading(label, term);
}

export function archiveDescription({ site, query: { queried } }: CurrentPage): string {
  if (queried?.kind === 'user') return queried.record.description;
  const text =
    queried?.kind === 'type'
      ? findType(site, queried.name)?.description
      : queried?.kind === 'term' && queried.record.description;
  return text ? toParagraphs(texturize(text)) : '';
}

export function documentTitle({ site, query }: CurrentPage): string {
  const number = pageNumberOf(query.vars);
  const parts = [
    mainTitle(site, query),
    number > 1 && !query.flags.includes('404') && `Page ${number}`,
    query.flags.includes('front_page') ? site.description : site.name,
  ];
  return texturize(parts.filter(Boolean).join(' - '));
}

function mainTitle(site: Site, query: MainQuery): string {
  const { flags, vars } = query;
  if (flags.includes('404')) return 'Page not found';
  if (flags.includes('search')) return `Search Results for &#8220;${escapeKeepingEntities(vars.s ?? '')}&#8221;`;
  if (flags.includes('front_page')) return site.name;
  if (flags.includes('post_type_archive')) return queriedTypeTitle(query, site);
  const name = queriedTermTitle(query) || queriedPostTitle(query) || authorName(query);
  return name || (flags.includes('date') ? archiveDate(site, query, dateFormatOf(site)) : '');
}

function authorName({ queried }: MainQuery): string {
  return queried?.kind === 'user' ? queried.record.name : '';
}

/** The year, month or day of a date archive. */
function archiveDate(site: Site, { flags, posts }: MainQuery, dayFormat: string): string {
  const format = flags.includes('year') ? 'Y' : flags.includes('month') ? 'F Y' : dayFormat;
  return posts[0] ? formatSiteDate(site, format, posts[0].date) : '';
}
