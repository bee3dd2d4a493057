import {
  absint,
  type MainQuery,
  notFoundQuery,
  pagedPath,
  type QueryVars,
  trueConditionalFlags,
} from '../../../query/index.ts';
import {
  findType,
  type PostQuery,
  type PostRecord,
  pathBelowHome,
  type Site,
  type Sort,
  searchableTypes,
} from '../../../records/index.ts';
import { toDirection, type WordPress } from '../../../wordpress/index.ts';
import { postsPerPage } from '../inferred-settings.ts';
import { type ArchiveCondition, findArchiveConditions, MATCHES_NOTHING } from './archive-conditions.ts';
import type { QueryMatch } from './match.ts';

const MAX_SEARCH_BYTES = 1600;
const URL_SORT_KEYS: Record<string, Sort[0]> = {
  date: 'date',
  modified: 'modified',
  title: 'title',
  name: 'slug',
  ID: 'id',
  author: 'author',
};

/** The blog, an archive or a search: any query for more than one post. */
export async function matchArchive(
  wordpress: WordPress,
  site: Site,
  requestVars: QueryVars,
  postsPage?: PostRecord,
): Promise<QueryMatch | undefined> {
  const vars = withoutInvalidVars(site, requestVars);
  const [conditions, size] = await Promise.all([findArchiveConditions(wordpress, site, vars), postsPerPage(wordpress)]);
  const isSearch = vars.s !== undefined;
  if (conditions.includes(MATCHES_NOTHING) && !isSearch) return undefined;

  const paged = Math.max(1, absint(vars.paged));
  const flags = conditions.flatMap((condition) => condition.flags);
  const isHome = flags.length === 0 && !isSearch;
  const query = { offset: (paged - 1) * size, limit: size, needsTotal: true, ...toPostQuery(site, vars, conditions) };
  const [list, sticky] = await Promise.all([
    wordpress.posts.list(query),
    isHome && paged === 1 ? wordpress.posts.list({ types: query.types, sticky: true }) : undefined,
  ]);
  const queried = postsPage
    ? { kind: 'post' as const, record: postsPage }
    : conditions.find((condition) => condition.queried)?.queried;
  if (list.posts.length === 0 && (paged > 1 || !(queried || isHome || isSearch))) {
    // A page that was found by its path stays the queried object of its 404.
    return vars.pagename ? { query: { ...notFoundQuery(vars), queried }, canonical: undefined } : undefined;
  }

  const frontPage = isHome && site.showsPostsOnFront;
  flags.push(
    ...trueConditionalFlags({
      archive: flags.length,
      search: isSearch,
      home: isHome,
      front_page: frontPage,
      paged: paged > 1,
    }),
  );
  const path = isHome ? pathBelowHome(site, postsPage?.link ?? `${site.urls.frontend}/`) : conditions[0]?.path;
  // REST lists no format as a term, so an empty archive may or may not exist.
  const isCertain = conditions.length <= 1 && vars.paged !== '1' && !vars.cpage && (list.total > 0 || !query.format);
  return {
    query: {
      flags,
      vars: Object.assign({}, vars, ...conditions.map((condition) => condition.vars).reverse()),
      queried,
      posts: sticky ? withStickyFirst(list.posts, sticky.posts) : list.posts,
      found: list.total,
      pages: Math.ceil(list.total / size),
    },
    canonical: path && isCertain ? pagedPath(site, path, paged) : undefined,
  };
}

/** If no rewrite rule matches, WordPress responds with 404 but still runs its default query for the latest posts. */
export async function queryForUnmatchedPath(
  wordpress: WordPress,
  site: Site,
  requestVars: QueryVars,
): Promise<MainQuery> {
  const found = await matchArchive(wordpress, site, { ...requestVars, s: requestVars.s ?? '', post_type: 'post' });
  return { ...(found?.query ?? notFoundQuery()), flags: ['404'], vars: requestVars, queried: undefined };
}

function withoutInvalidVars(site: Site, { post_type = '', ...vars }: QueryVars): QueryVars {
  // Pages are public, but not publicly queryable by `post_type`.
  if (findType(site, post_type)?.public && post_type !== 'page') vars.post_type = post_type;
  if (Buffer.byteLength(vars.s ?? '') > MAX_SEARCH_BYTES) vars.s = '';
  return vars;
}

function toPostQuery(site: Site, vars: QueryVars, conditions: ArchiveCondition[]): PostQuery {
  const terms = conditions.flatMap(({ filter }) => filter.terms ?? []);
  const spansTypes =
    vars.s !== undefined || conditions.some(({ flags, filter }) => flags[0] === 'tax' && !filter.format);
  const hasTerms = (type: string) =>
    terms.every((filter) => filter.operator === 'NOT IN' || site.types[type]?.taxonomies.includes(filter.taxonomy));

  const key = Object.hasOwn(URL_SORT_KEYS, vars.orderby ?? '') ? URL_SORT_KEYS[vars.orderby ?? ''] : undefined;
  return Object.assign({}, ...conditions.map((condition) => condition.filter), {
    types: vars.post_type ? [vars.post_type] : spansTypes ? searchableTypes(site).filter(hasTerms) : ['post'],
    terms: terms.length > 0 ? terms : undefined,
    search: vars.s,
    order: [[key ?? (vars.s === undefined ? 'date' : 'relevance'), toDirection(vars.order, 'desc')]],
  } satisfies PostQuery);
}

/** Orders the page's own sticky posts first, then the other sticky posts, then the rest of the page. */
function withStickyFirst(posts: PostRecord[], sticky: PostRecord[]): PostRecord[] {
  const fromOtherPages = sticky.filter(({ id }) => !posts.some((post) => post.id === id));
  return [...posts.filter((post) => post.sticky), ...fromOtherPages, ...posts.filter((post) => !post.sticky)];
}
