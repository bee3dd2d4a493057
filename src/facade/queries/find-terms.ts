import { toPlainText, toStoredTermName } from '../../html/index.ts';
import { findTaxonomy, type TermQuery, type TermRecord, toSlug } from '../../records/index.ts';
import {
  chooseOption,
  isTruthy,
  type ListArgument,
  parseArguments,
  toDirection,
  toIds,
  toList,
  unsupportedArgumentError,
} from '../../wordpress/index.ts';
import { descendantsOf } from '../markup/walker.ts';
import type { PageContext } from '../page-context.ts';

/** The arguments of `get_terms()`. */
export interface TermArgs {
  taxonomy?: ListArgument<string>;
  /** Defaults to true. */
  hide_empty?: boolean | number;
  orderby?: 'name' | 'slug' | 'id' | 'term_id' | 'count' | 'description' | 'term_group' | 'include' | 'slug__in';
  order?: 'ASC' | 'DESC' | 'asc' | 'desc';
  include?: ListArgument<number>;
  exclude?: ListArgument<number>;
  exclude_tree?: ListArgument<number>;
  slug?: ListArgument<string>;
  name?: string | string[];
  search?: string;
  parent?: number;
  child_of?: number;
  number?: number;
  offset?: number;
  fields?: 'all' | 'ids' | 'names' | 'slugs' | 'count';
}

const TAG = 'get_terms';
const ARGUMENTS = [
  'taxonomy',
  'hide_empty',
  'orderby',
  'order',
  'include',
  'exclude',
  'exclude_tree',
  'slug',
  'name',
  'search',
  'parent',
  'child_of',
  'number',
  'offset',
  'fields',
];
const SORT_KEYS: Record<string, NonNullable<TermQuery['orderby']>> = {
  name: 'name',
  slug: 'slug',
  id: 'id',
  term_id: 'id',
  count: 'count',
  description: 'description',
  term_group: 'term_group',
  include: 'include',
  slug__in: 'include_slugs',
};

export function parseTermArgs(args: TermArgs | string): TermArgs {
  return parseArguments(TAG, args, ARGUMENTS);
}

export async function findTerms({ site, wordpress }: PageContext, args: TermArgs): Promise<TermRecord[]> {
  const taxonomies = args.taxonomy ? toList(args.taxonomy) : Object.keys(site.taxonomies);
  const unknown = taxonomies.find((name) => !findTaxonomy(site, name));
  if (unknown)
    throw unsupportedArgumentError(TAG, `taxonomy "${unknown}"`, 'Check its name, and register it with show_in_rest.');

  const nonEmpty = <T>(list: T[]) => (list.length > 0 ? list : undefined);
  const names = [args.name ?? []].flat().map((name) => toPlainText(name).toLowerCase());
  const ids = nonEmpty(toIds(args.include));
  const query = {
    ids,
    excludeIds: ids ? undefined : nonEmpty(toIds(args.exclude)),
    slugs: nonEmpty(toList(args.slug).map(toSlug)),
    parent: String(args.parent ?? '') === '' ? undefined : Number(args.parent),
    search: args.search || (names.length === 1 ? toStoredTermName(String(args.name)) : undefined),
    hideEmpty: isTruthy(args.hide_empty ?? true),
    orderby: chooseOption(TAG, 'orderby', String(args.orderby || 'name').toLowerCase(), SORT_KEYS),
    order: toDirection(args.order, 'asc'),
  };
  const limit = Number(args.number) || undefined;
  const offset = limit ? Number(args.offset) || 0 : 0;
  const excluded = toIds(args.exclude_tree);
  const [only] = taxonomies;
  if (only && taxonomies.length === 1 && !args.child_of && names.length + excluded.length === 0) {
    return wordpress.terms.list({ ...query, taxonomy: only, offset, limit });
  }

  // REST has no params for these arguments, so the list is filtered here.
  let terms = (await Promise.all(taxonomies.map((taxonomy) => wordpress.terms.list({ ...query, taxonomy })))).flat();
  if (taxonomies.length > 1) terms.sort((one, other) => compare(one, other, query));
  for (const id of excluded) {
    const branch = new Set(descendantsOf(id, terms));
    terms = terms.filter((term) => term.id !== id && !branch.has(term));
  }
  if (args.child_of) terms = descendantsOf(Number(args.child_of), terms);
  if (names.length > 0) terms = terms.filter((term) => names.includes(toPlainText(term.name).toLowerCase()));
  return terms.slice(offset, limit && offset + limit);
}

function compare(
  one: TermRecord,
  other: TermRecord,
  { orderby, order, ids, slugs }: Omit<TermQuery, 'taxonomy'>,
): number {
  const sortValue = (term: TermRecord) => {
    if (orderby === 'include') return ids?.indexOf(term.id) ?? 0;
    if (orderby === 'include_slugs') return slugs?.indexOf(term.slug) ?? 0;
    return orderby === 'term_group' ? 0 : term[orderby ?? 'name'];
  };
  const [left, right] = [sortValue(one), sortValue(other)];
  const difference = typeof left === 'number' ? left - Number(right) : left.localeCompare(String(right), 'en');
  return order === 'desc' ? -difference : difference;
}
