import type { PostQuery, PostType, Site, Sort, TermFilter } from '../../../records/index.ts';
import type { RestParams } from '../../../rest/index.ts';
import { unsupportedArgumentError } from '../../../wordpress/index.ts';

const NEWEST_FIRST: Sort = ['date', 'desc'];

/** Converts a query to the params of one post type's route. Undefined if no post of that type can match. */
export function toRestParams(query: PostQuery, type: PostType, site: Site): RestParams | undefined {
  const terms = toTermParams(query, type, site);
  const hasParents = type.hierarchical || type.name === 'attachment';
  const empty = [query.ids, query.slugs, query.parents, query.authors].some((list) => list?.length === 0);
  if (!terms || empty || (query.sticky && type.name !== 'post')) return undefined;
  // REST would silently ignore these params.
  if (!hasParents && [...(query.parents ?? []), ...(query.excludeParents ?? [])].some(Boolean)) {
    throw unsupportedArgumentError(
      'get_posts',
      `a parent for "${type.name}"`,
      'Only hierarchical types can be asked by parent.',
    );
  }

  const [orderby, order] = query.order?.at(-1) ?? NEWEST_FIRST;
  const [mediaType, subtype] = query.mimeType?.split('/') ?? [];
  return {
    include: query.ids,
    exclude: query.excludeIds,
    slug: query.slugs,
    parent: query.parents,
    parent_exclude: query.excludeParents,
    author: query.authors,
    author_exclude: query.excludeAuthors,
    format: query.format,
    search: toRestSearch(query.search),
    after: toRestDate(query.after),
    before: toRestDate(query.before),
    modified_after: toRestDate(query.modifiedAfter),
    modified_before: toRestDate(query.modifiedBefore),
    sticky: query.sticky,
    ...(subtype && subtype !== '*' ? { mime_type: query.mimeType } : { media_type: mediaType }),
    ...terms,
    orderby: orderby === 'relevance' && !toRestSearch(query.search) ? 'date' : orderby,
    order,
  };
}

/** REST strips what looks like an HTML tag or a percent escape from a search. Removing `<` or `%` keeps the rest. */
export function toRestSearch(search: string | undefined): string | undefined {
  return search?.replace(/<|%(?=[\da-f]{2})/gi, ' ').trim() || undefined;
}

function toRestDate(date: string | undefined): string | undefined {
  return date?.replace(' ', 'T');
}

function toTermParams(
  { terms = [], termRelation = 'AND' }: PostQuery,
  type: PostType,
  site: Site,
): RestParams | undefined {
  const applies = (filter: TermFilter) => filter.ids.length > 0 && type.taxonomies.includes(filter.taxonomy);
  const matchesNone = (filter: TermFilter) => !applies(filter) && filter.operator !== 'NOT IN';
  const matchesAll = (filter: TermFilter) => !applies(filter) && filter.operator === 'NOT IN';
  if (termRelation === 'AND' ? terms.some(matchesNone) : terms.length > 0 && terms.every(matchesNone)) return undefined;
  if (termRelation === 'OR' && terms.some(matchesAll)) return {};

  const byField = new Map<string, TermFilter>();
  for (const filter of terms.filter(applies)) {
    const field = site.taxonomies[filter.taxonomy]?.field + (filter.operator === 'NOT IN' ? '_exclude' : '');
    const normalized = {
      ...filter,
      children: filter.children && Boolean(site.taxonomies[filter.taxonomy]?.hierarchical),
    };
    const earlier = byField.get(field);
    byField.set(field, earlier ? mergeFilters(earlier, normalized, termRelation) : normalized);
  }

  const params: RestParams = byField.size > 1 ? { tax_relation: termRelation } : {};
  for (const [field, { ids, operator, children }] of byField) {
    params[`${field}[terms]`] = ids;
    if (children) params[`${field}[include_children]`] = true;
    if (operator === 'AND') params[`${field}[operator]`] = 'AND';
  }
  return params;
}

/** Merges two filters, because REST takes only one included and one excluded set of terms for each taxonomy. */
function mergeFilters(one: TermFilter, other: TermFilter, relation: 'AND' | 'OR'): TermFilter {
  const both = [one, other];
  const ids = [...one.ids, ...other.ids];
  const union = relation === 'OR' ? 'IN' : 'NOT IN';
  if (one.children === other.children && both.every(({ operator }) => operator === union)) return { ...one, ids };
  const needsAll = (filter: TermFilter) =>
    !filter.children && (filter.operator === 'AND' || (filter.operator === 'IN' && filter.ids.length === 1));
  if (relation === 'AND' && both.every(needsAll)) return { ...one, ids, operator: 'AND' };
  throw unsupportedArgumentError(
    'get_posts',
    `two conditions on "${one.taxonomy}"`,
    'Give its terms in one, with one operator.',
  );
}
