import {
  findType,
  type PostQuery,
  type Site,
  type Sort,
  type SortKey,
  searchableTypes,
  toSlug,
} from '../../records/index.ts';
import { memoizeByObject } from '../../support/index.ts';
import type { WordPress } from '../wordpress.ts';
import {
  chooseOption,
  isTruthy,
  type ListArgument,
  parseArguments,
  toDirection,
  toIds,
  toList,
  unsupportedArgumentError,
} from './parse.ts';
import { parseDates } from './parse-date-query.ts';
import { parseTerms, TERM_ARGUMENTS } from './parse-tax-query.ts';
import type { PostArgs } from './post-args.ts';

const TAG = 'get_posts';

const ARGUMENTS = [
  'numberposts',
  'posts_per_page',
  'nopaging',
  'offset',
  'paged',
  'post_type',
  'post_status',
  'post_mime_type',
  'p',
  'page_id',
  'name',
  'include',
  'exclude',
  'post__in',
  'post__not_in',
  'post_name__in',
  'post_parent',
  'post_parent__in',
  'post_parent__not_in',
  'author',
  'author_name',
  'author__in',
  'author__not_in',
  's',
  'year',
  'monthnum',
  'day',
  'date_query',
  'orderby',
  'order',
  'fields',
  ...TERM_ARGUMENTS,
  // These only tune WordPress's performance, and change no result of get_posts().
  'ignore_sticky_posts',
  'no_found_rows',
  'suppress_filters',
  'cache_results',
  'update_post_meta_cache',
  'update_post_term_cache',
];

const SORT_KEYS: Record<string, SortKey> = {
  date: 'date',
  modified: 'modified',
  ID: 'id',
  title: 'title',
  name: 'slug',
  author: 'author',
  parent: 'parent',
  menu_order: 'menu_order',
  relevance: 'relevance',
  post__in: 'include',
  post_name__in: 'include_slugs',
};

const META_ARGUMENTS = ['meta_key', 'meta_value', 'meta_compare', 'meta_type', 'meta_query'];
const PLUGIN_SORT_KEYS = {
  meta_value: 'meta_value',
  meta_value_num: 'meta_value_num',
  comment_count: 'comment_count',
  rand: 'rand',
} as const;

const knownArgumentsFor = memoizeByObject(({ taxonomies }: Site) => [
  ...new Set([...ARGUMENTS, ...META_ARGUMENTS, ...Object.values(taxonomies).map(({ queryVar }) => queryVar)]),
]);

/** Converts the arguments of `get_posts()` to a query. Looks up the slugs of terms and authors. */
export async function parsePostArgs(wordpress: WordPress, input: PostArgs | string): Promise<PostQuery> {
  const site = await wordpress.site();
  const args = parseArguments(TAG, input, knownArgumentsFor(site));
  const meta = META_ARGUMENTS.filter((name) => args[name] !== undefined);
  if (meta[0] && !site.supportsMetaQueries)
    throw unsupportedArgumentError(TAG, `the argument "${meta[0]}"`, 'It needs the wp-node plugin.');
  for (const status of toList(args.post_status))
    chooseOption(TAG, 'post_status', status, { publish: true, inherit: true });
  const summary = chooseOption(TAG, 'fields', args.fields || 'all', { all: undefined, ids: true });

  const [terms, authors, range] = await Promise.all([
    parseTerms(wordpress, site, args),
    parseAuthors(wordpress, args),
    parseOffsetAndLimit(wordpress, args),
  ]);
  const ids = [args.page_id, args.p, args.include, args.post__in].map(toIds).find((list) => list.length > 0);
  const slugs = toList(args.name || args.post_name__in).map(toSlug);
  const query: PostQuery = {
    types: parseTypes(site, args.post_type),
    ids,
    excludeIds: ids ? undefined : (optionalIds(args.exclude) ?? optionalIds(args.post__not_in)),
    slugs: slugs.length > 0 ? slugs : undefined,
    parents: parseParents(args.post_parent ?? args.post_parent__in),
    excludeParents: parseParents(args.post_parent__not_in),
    search: args.s ? String(args.s) : undefined,
    mimeType: args.post_mime_type || undefined,
    meta: meta[0] ? Object.fromEntries(meta.map((name) => [name, withRelation(args[name])])) : undefined,
    summary,
    ...terms,
    ...authors,
    ...parseDates(args),
    ...range,
  };
  return { ...query, order: parseOrder(args, query, site) };
}

/** In PHP, `relation` is a key next to the clauses. In a JavaScript array, it is a separate element. */
function withRelation(value: unknown): unknown {
  if (!Array.isArray(value)) return value;
  const relation = value.find((member) => Object.keys(member ?? {}).join() === 'relation');
  const clauses = value.filter((member) => member !== relation).map(withRelation);
  return relation ? { ...clauses, ...relation } : clauses;
}

function parseTypes(site: Site, input: ListArgument | undefined): string[] {
  const names = toList(input || 'post');
  if (names.includes('any')) return searchableTypes(site);
  const unknown = names.find((name) => !findType(site, name));
  if (unknown)
    throw unsupportedArgumentError(TAG, `post_type "${unknown}"`, 'Check its name, and register it with show_in_rest.');
  return names;
}

function optionalIds(input: ListArgument | undefined): number[] | undefined {
  const ids = toIds(input);
  return ids.length > 0 ? ids : undefined;
}

function parseParents(input: ListArgument | undefined): number[] | undefined {
  const parents = toList(input).map(Number);
  return parents.length > 0 ? parents : undefined;
}

async function parseAuthors(wordpress: WordPress, args: PostArgs): Promise<Partial<PostQuery>> {
  if (args.author_name) {
    const user = await wordpress.users.bySlug(toSlug(args.author_name));
    return { authors: user ? [user.id] : [] };
  }
  const signed = toIds(args.author);
  const excludeAuthors = optionalIds([...toIds(args.author__not_in), ...signed.filter((id) => id < 0).map(Math.abs)]);
  if (excludeAuthors) return { excludeAuthors };
  return { authors: optionalIds([...toIds(args.author__in), ...signed.filter((id) => id > 0)]) };
}

async function parseOffsetAndLimit(wordpress: WordPress, args: PostArgs): Promise<Pick<PostQuery, 'offset' | 'limit'>> {
  const requested = toIds(args.include).length || Number(args.posts_per_page) || Number(args.numberposts ?? 5);
  if (requested === -1 || isTruthy(args.nopaging)) return {};
  const limit = Math.abs(Math.trunc(requested)) || (await (await wordpress.source()).postsPerPage());
  const offset = Math.abs(Number(args.offset ?? (Math.max(1, Number(args.paged) || 1) - 1) * limit));
  return { limit, offset: offset || undefined };
}

function parseOrder({ orderby = 'date', order }: PostArgs, query: PostQuery, site: Site): Sort[] {
  const pairs =
    typeof orderby === 'string'
      ? (orderby || 'date').split(/[\s,]+/).map((key) => [key, order] as const)
      : Object.entries(orderby);
  return pairs.map(([name, direction]): Sort => {
    const key = chooseOption(TAG, 'orderby', name.replace(/^post_(?!_|name__)/, ''), {
      ...SORT_KEYS,
      ...(site.supportsMetaQueries && PLUGIN_SORT_KEYS),
    });
    const hasNoEffect = { include: !query.ids, include_slugs: !query.slugs, relevance: !query.search }[key as string];
    if (hasNoEffect) return ['date', 'desc'];
    return [key, key.startsWith('include') ? 'asc' : toDirection(direction, 'desc')];
  });
}
