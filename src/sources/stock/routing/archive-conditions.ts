import {
  absint,
  type ConditionalFlag,
  postFormatPath,
  type QueriedObject,
  type QueryVars,
} from '../../../query/index.ts';
import {
  buildPath,
  datePath,
  dateRange,
  findTaxonomy,
  findType,
  joinSegments,
  type PostQuery,
  pathBelowHome,
  type Site,
  type TermRecord,
  toSlug,
  type UserRecord,
} from '../../../records/index.ts';
import { whenReady } from '../../../support/index.ts';
import { shorthandClauses, type TaxClause, toList, toTermFilter, type WordPress } from '../../../wordpress/index.ts';

/** One condition of an archive's query. `/2020/?cat=5` has two. */
export interface ArchiveCondition {
  flags: ConditionalFlag[];
  filter: Partial<PostQuery>;
  queried?: QueriedObject;
  /** The path of the archive for this condition alone. */
  path?: string;
  vars?: QueryVars;
}

/** The condition for query variables that name something that does not exist. */
export const MATCHES_NOTHING: ArchiveCondition = { flags: [], filter: { ids: [] } };

const FORMATS = ['aside', 'audio', 'chat', 'gallery', 'image', 'link', 'quote', 'status', 'video'];
const TERM_FLAGS: Record<string, ConditionalFlag> = { category: 'category', post_tag: 'tag' };

/** The conditions are in the order in which WordPress picks the queried object. */
export async function findArchiveConditions(
  wordpress: WordPress,
  site: Site,
  vars: QueryVars,
): Promise<ArchiveCondition[]> {
  const [terms, author] = await Promise.all([findTerms(wordpress, site, vars), findAuthor(wordpress, site, vars)]);
  const rank = (condition: ArchiveCondition) => ['category', 'tag'].indexOf(condition.flags[0] ?? '') >>> 0;
  const sorted = terms.toSorted((one, other) => rank(one) - rank(other));
  return [...sorted, findFormat(site, vars), findTypeArchive(site, vars), author, findDate(site, vars)].filter(
    (condition) => condition !== undefined,
  );
}

function findTerms(wordpress: WordPress, site: Site, vars: QueryVars): Promise<ArchiveCondition[]> {
  const clauses = shorthandClauses(site, vars);
  if (vars.taxonomy && vars.term && vars.taxonomy !== 'post_format') {
    if (!findTaxonomy(site, vars.taxonomy)?.public) return Promise.resolve([MATCHES_NOTHING]);
    clauses.push({ taxonomy: vars.taxonomy, field: 'slug', terms: [vars.term] });
  }
  return Promise.all(clauses.map((clause) => findTerm(wordpress, site, clause)));
}

async function findTerm(wordpress: WordPress, site: Site, clause: TaxClause): Promise<ArchiveCondition> {
  const { taxonomy, field } = clause;
  const named = toList(clause.terms);
  // Of several terms, the first is the queried object. From 6.8 they are sorted beforehand.
  if (site.version >= 6.8) named.sort(field === 'slug' ? undefined : (one, other) => Number(one) - Number(other));
  const [filter, first] = await Promise.all([
    toTermFilter(wordpress, site, clause),
    field === 'slug'
      ? whenReady(
          wordpress.terms.list({ taxonomy, slugs: named.slice(0, 1).map(toSlug).filter(Boolean) }),
          ([term]) => term,
        )
      : wordpress.terms.get(Number(named[0]), taxonomy),
  ]);
  if (filter.operator === 'NOT IN') return { flags: [], filter: { terms: [filter] } };
  const found: ArchiveCondition = { flags: [TERM_FLAGS[taxonomy] ?? 'tax'], filter: { terms: [filter] } };
  if (!first) return named.length > 1 ? found : MATCHES_NOTHING;
  const vars: Record<string, QueryVars> = {
    category: { cat: String(first.id), category_name: first.slug },
    post_tag: { tag_id: String(first.id), tag: first.slug },
  };
  return {
    queried: { kind: 'term', record: first },
    ...found,
    path: named.length === 1 ? pathBelowHome(site, first.link) : undefined,
    vars: vars[taxonomy] ?? { taxonomy, term: first.slug },
  };
}

/** Formats are terms that REST does not list. */
function findFormat(site: Site, vars: QueryVars): ArchiveCondition | undefined {
  const named = vars.post_format ?? (vars.taxonomy === 'post_format' ? vars.term : undefined);
  const format = named?.replace(/^post-format-/, '');
  if (!format) return undefined;
  if (!FORMATS.includes(format)) return MATCHES_NOTHING;
  const path = postFormatPath(site, format);
  const record: TermRecord = {
    id: 0,
    taxonomy: 'post_format',
    slug: `post-format-${format}`,
    link: site.urls.frontend + path,
    name: format.replace(/^./, (letter) => letter.toUpperCase()),
    description: '',
    parent: 0,
    count: 0,
    meta: {},
    fields: {},
  };
  return { flags: ['tax'], filter: { format }, queried: { kind: 'term', record }, path, vars: { post_type: 'post' } };
}

function findTypeArchive(site: Site, vars: QueryVars): ArchiveCondition | undefined {
  const type = findType(site, vars.post_type ?? '');
  if (!type?.public || !type.archive) return undefined;
  return { flags: ['post_type_archive'], filter: {}, queried: { kind: 'type', name: type.name }, path: type.archive };
}

async function findAuthor(wordpress: WordPress, site: Site, vars: QueryVars): Promise<ArchiveCondition | undefined> {
  const id = absint(vars.author);
  if (!id && !vars.author_name) return undefined;
  const slug = toSlug(vars.author_name ?? '');
  const found = await (id ? wordpress.users.get(id) : wordpress.users.bySlug(slug));
  // Both `id` and `slug` are set only when WordPress's own page has confirmed an author whom REST hides.
  const record = found ?? (id && slug ? hiddenUser(site, id, slug) : undefined);
  if (!record) return MATCHES_NOTHING;
  return {
    flags: ['author'],
    filter: { authors: [record.id] },
    queried: { kind: 'user', record },
    path: pathBelowHome(site, record.link),
    vars: { author: String(record.id), author_name: record.slug },
  };
}

function hiddenUser({ permalinks, urls }: Site, id: number, slug: string): UserRecord {
  const path = permalinks.structure
    ? buildPath(permalinks, joinSegments(permalinks.authorBase, slug))
    : `/?author=${id}`;
  return {
    id,
    slug,
    link: urls.frontend + path,
    name: '',
    description: '',
    url: '',
    avatar: '',
    meta: {},
    fields: {},
  };
}

function findDate(site: Site, vars: QueryVars): ArchiveCondition | undefined {
  const compact = vars.m?.replace(/\D/g, '');
  const dateParts = compact
    ? [compact.slice(0, 4), compact.slice(4, 6), compact.slice(6, 8)]
    : [vars.year, vars.monthnum, vars.day];
  const [year = 0, month = 0, day = 0] = dateParts.map(absint);
  if (!year && !month && !day) return undefined;
  const isValid = year >= 1000 && year < 9999 && month <= 12 && (!day || (month && day <= daysIn(year, month)));
  if (!isValid) return MATCHES_NOTHING;
  return {
    flags: ['date', day ? 'day' : month ? 'month' : 'year'],
    filter: dateRange(year, month, day),
    path: datePath(site.permalinks, year, month, day),
  };
}

function daysIn(year: number, month: number): number {
  return new Date(Date.UTC(year, month, 0)).getUTCDate();
}
