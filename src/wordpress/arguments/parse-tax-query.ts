import { toPlainText, toStoredTermName } from '../../html/index.ts';
import { findTaxonomy, type PostQuery, type Site, type TermFilter, toSlug } from '../../records/index.ts';
import { pathSegments } from '../../support/index.ts';
import type { WordPress } from '../wordpress.ts';
import { chooseOption, type ListArgument, parseArguments, toIds, toList, unsupportedArgumentError } from './parse.ts';
import type { PostArgs, TaxClause } from './post-args.ts';

const TAG = 'get_posts';
const CLAUSE_ARGUMENTS = ['taxonomy', 'field', 'terms', 'operator', 'include_children'];
/** In `a+b`, each hierarchical term needs a separate query, and a visitor can name any number of terms. */
const MAX_HIERARCHICAL_TERMS = 4;

/** The arguments that stand for one clause each. */
const SHORTHANDS: Record<string, Omit<TaxClause, 'terms'>> = {
  category__in: { taxonomy: 'category', include_children: false },
  category__not_in: { taxonomy: 'category', include_children: false, operator: 'NOT IN' },
  category__and: { taxonomy: 'category', include_children: false, operator: 'AND' },
  tag_id: { taxonomy: 'post_tag' },
  tag__in: { taxonomy: 'post_tag' },
  tag__not_in: { taxonomy: 'post_tag', operator: 'NOT IN' },
  tag__and: { taxonomy: 'post_tag', operator: 'AND' },
  tag_slug__in: { taxonomy: 'post_tag', field: 'slug' },
  tag_slug__and: { taxonomy: 'post_tag', field: 'slug', operator: 'AND' },
};

export const TERM_ARGUMENTS = ['category', 'cat', 'tax_query', ...Object.keys(SHORTHANDS)];

export async function parseTerms(wordpress: WordPress, site: Site, args: PostArgs): Promise<Partial<PostQuery>> {
  const members = Object.values(args.tax_query ?? []) as (TaxClause | { relation: string } | string)[];
  const relation = members.map((member) => (typeof member === 'string' ? member : Reflect.get(member, 'relation')));
  const explicit = members.filter((member): member is TaxClause => typeof member === 'object' && !isRelation(member));
  const clauses = [...explicit, ...shorthandClauses(site, args)];
  if (clauses.length === 0) return {};
  return {
    terms: await Promise.all(clauses.map((clause) => toTermFilter(wordpress, site, clause))),
    termRelation: relation.some((name) => String(name).toUpperCase() === 'OR') ? 'OR' : undefined,
  };
}

function isRelation(member: object): boolean {
  return Object.keys(member).join() === 'relation';
}

/** The clauses for shorthand arguments such as `cat`, `tag`, `category__in` and a taxonomy's query variable. */
export function shorthandClauses(site: Site, args: Record<string, unknown>): TaxClause[] {
  const named = Object.values(site.taxonomies).filter(({ queryVar }) => args[queryVar] !== undefined);
  const bySlug = named.flatMap(({ name, queryVar, hierarchical }): TaxClause[] => {
    const slugs = pathSegments(toList(args[queryVar] as ListArgument).join()).at(-1) ?? '';
    const all = /[+ ]/.test(slugs) && !slugs.includes(',');
    const terms = slugs.split(/[+, ]+/);
    if (all && hierarchical && terms.length <= MAX_HIERARCHICAL_TERMS) {
      return terms.map((slug) => ({ taxonomy: name, field: 'slug', terms: slug }));
    }
    return [{ taxonomy: name, field: 'slug', terms, ...(all ? { operator: 'AND', include_children: false } : {}) }];
  });
  const categories = toIds((args.category || args.cat) as ListArgument);
  const clauses: TaxClause[] = [
    ...bySlug,
    { taxonomy: 'category', terms: categories.filter((id) => id > 0) },
    { taxonomy: 'category', terms: categories.filter((id) => id < 0).map(Math.abs), operator: 'NOT IN' },
    ...Object.entries(SHORTHANDS)
      .filter(([name]) => args[name])
      .map(([name, clause]) => ({ ...clause, terms: args[name] as ListArgument })),
  ];
  return clauses.filter((clause) => toList(clause.terms).length > 0);
}

export async function toTermFilter(wordpress: WordPress, site: Site, clause: TaxClause): Promise<TermFilter> {
  const { taxonomy, terms, field = 'term_id', ...rest } = parseArguments(TAG, clause, CLAUSE_ARGUMENTS);
  if (!findTaxonomy(site, taxonomy)) {
    throw unsupportedArgumentError(TAG, `taxonomy "${taxonomy}"`, 'Check its name, and register it with show_in_rest.');
  }
  const operators = { IN: 'IN', 'NOT IN': 'NOT IN', AND: 'AND' } as const;
  const operator = chooseOption(TAG, 'operator', (rest.operator ?? 'IN').toUpperCase(), operators);
  const wanted = field === 'name' ? [terms].flat().map(String) : toList(terms);
  const named = async (name: string) =>
    (await wordpress.terms.list({ taxonomy, search: toStoredTermName(name) })).filter(
      (term) => toPlainText(term.name).toLowerCase() === toPlainText(name).toLowerCase(),
    );
  const find = chooseOption(TAG, 'field', field, {
    term_id: async () => toIds(wanted),
    id: async () => toIds(wanted),
    slug: async () => (await wordpress.terms.list({ taxonomy, slugs: wanted.map(toSlug).filter(Boolean) })).map(idOf),
    name: async () => (await Promise.all(wanted.map(named))).flat().map(idOf),
  });
  const ids = await find();
  const isIncomplete = operator === 'AND' && ids.length < new Set(wanted).size;
  return { taxonomy, ids: isIncomplete ? [] : ids, operator, children: rest.include_children ?? true };
}

function idOf(term: { id: number }): number {
  return term.id;
}
