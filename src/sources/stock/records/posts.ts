import { comparePosts, findType, type PostList, type PostQuery, type TermFilter } from '../../../records/index.ts';
import { fetchAllPages, isDeniedOrMissing, MAX_PER_PAGE } from '../../../rest/index.ts';
import { chunk } from '../../../support/index.ts';
import { keyById, type SourceConnection, unsupportedArgumentError } from '../../../wordpress/index.ts';
import { ACF_FORMAT_PARAMS } from './fields.ts';
import { toRestParams, toRestSearch } from './post-params.ts';
import { postFields, type RestPost, toPostRecord } from './post-record.ts';

const EMPTY_LIST: PostList = { posts: [], total: 0 };
/** Any visitor can request a post format's archive, and that must not load every post of a large site. */
const MAX_POSTS_TO_FILTER = 800;
const SEARCH_ROUTE_KEYS = ['types', 'search', 'order', 'offset', 'limit', 'summary', 'needsTotal'];

/** Runs a query on the stock routes, each of which supports one post type and one sort key. */
export async function fetchPosts(connection: SourceConnection, query: PostQuery): Promise<PostList> {
  const { types, order = [] } = query;
  if (query.ids && query.ids.length > MAX_PER_PAGE) return fetchManyIds(connection, query, query.ids);
  if (query.format && connection.site.version < 6.8) return fetchByFormat(connection, query, query.format);
  const conflicts = conflictingFilters(connection, query);
  if (conflicts.length > 0) return fetchWithin(connection, query, await narrowest(connection, types, conflicts));
  if (types.length === 1 && order.length <= 1) return fetchType(connection, types[0] as string, query);

  const onlySearches = Object.entries(query).every(
    ([key, value]) => value === undefined || SEARCH_ROUTE_KEYS.includes(key),
  );
  const isPublic = (type: string) => type !== 'attachment' && findType(connection.site, type)?.public;
  if (onlySearches && order[0]?.[0] === 'relevance' && types.every(isPublic)) return searchAllTypes(connection, query);

  // With one sort key, the first `offset + limit` posts of each type are enough. With more keys, all are needed.
  const limitPerType = order.length <= 1 && query.limit ? (query.offset ?? 0) + query.limit : undefined;
  const summary = query.summary || Boolean(query.offset) || limitPerType !== query.limit;
  const lists = await Promise.all(
    types.map((type) => fetchType(connection, type, { ...query, offset: 0, limit: limitPerType, summary })),
  );
  return mergeAndSlice(connection, query, lists, summary);
}

async function fetchType({ client, site, links }: SourceConnection, name: string, query: PostQuery): Promise<PostList> {
  const type = findType(site, name);
  const params = type && toRestParams(query, type, site);
  if (!type || !params) return EMPTY_LIST;
  const _fields = postFields(site, type, query.summary);
  const { data, total } = await fetchAllPages<RestPost>(
    client,
    type.route,
    { ...params, _fields, ...ACF_FORMAT_PARAMS },
    query,
  );
  if ((query.authors || query.excludeAuthors) && data.some((post) => post.author === undefined)) {
    throw unsupportedArgumentError(
      'get_posts',
      `an author for "${name}"`,
      'Add "author" to what the post type supports.',
    );
  }
  return { posts: data.map((post) => toPostRecord(post, site, links)), total };
}

/** The search route ranks all types together, as WordPress's own search does, but gives only their ids. */
async function searchAllTypes(connection: SourceConnection, query: PostQuery): Promise<PostList> {
  const params = { search: toRestSearch(query.search), subtype: query.types, _fields: 'id,subtype' };
  const range = { offset: query.offset, limit: query.limit, wholePages: true };
  const found = await fetchAllPages<{ id: number; subtype: string }>(connection.client, '/wp/v2/search', params, range);
  const hits = found.data.map(({ id, subtype }) => ({ id, type: subtype }));
  return { posts: await fetchByIds(connection, hits, query.summary), total: found.total };
}

/** Before 6.8 REST cannot filter by format, so the posts' summaries are filtered here. */
async function fetchByFormat(connection: SourceConnection, query: PostQuery, format: string): Promise<PostList> {
  const { client, warn } = connection;
  const inUse = await client
    .get<{ id: string }[]>('/wp/v2/search', { type: 'post-format', per_page: MAX_PER_PAGE, _fields: 'id' })
    .catch((error) => (isDeniedOrMissing(error) ? undefined : Promise.reject(error)));
  if (inUse && !inUse.data.some(({ id }) => id === format)) return EMPTY_LIST;

  const all = await fetchPosts(connection, {
    ...query,
    format: undefined,
    offset: 0,
    limit: MAX_POSTS_TO_FILTER,
    summary: true,
  });
  if (all.total > MAX_POSTS_TO_FILTER) {
    warn(
      `Before 6.8, WordPress cannot be asked for posts by format, so a format's archive covers only the newest ${MAX_POSTS_TO_FILTER} posts. Update WordPress, or install the wp-node plugin.`,
    );
  }
  const posts = all.posts.filter((post) => post.format === format);
  return mergeAndSlice(connection, query, [{ posts, total: posts.length }], true);
}

/** REST takes one set of included terms for each taxonomy, and filters that include child terms cannot be merged. */
function conflictingFilters({ site }: SourceConnection, { terms = [], termRelation }: PostQuery): TermFilter[] {
  const wanted = termRelation === 'OR' ? [] : terms.filter(({ operator }) => operator !== 'NOT IN');
  const includesDescendants = ({ taxonomy, children }: TermFilter) =>
    children && site.taxonomies[taxonomy]?.hierarchical;
  const inSameTaxonomy = (one: TermFilter) => wanted.filter(({ taxonomy }) => taxonomy === one.taxonomy);
  const conflicting = wanted.find((one) => includesDescendants(one) && inSameTaxonomy(one).length > 1);
  return conflicting ? inSameTaxonomy(conflicting) : [];
}

/** The filter that matches the fewest posts, since all its matches will be fetched. */
async function narrowest(connection: SourceConnection, types: string[], filters: TermFilter[]): Promise<TermFilter> {
  const count = async (filter: TermFilter) =>
    (await fetchPosts(connection, { types, terms: [filter], limit: 1, summary: true })).total;
  const totals = await Promise.all(filters.map(count));
  return filters[totals.indexOf(Math.min(...totals))] as TermFilter;
}

/** Fetches the ids that match one filter, then runs the rest of the query on those ids. */
async function fetchWithin(connection: SourceConnection, query: PostQuery, filter: TermFilter): Promise<PostList> {
  const { types, ids, excludeIds, terms } = query;
  const { posts } = await fetchPosts(connection, { types, ids, excludeIds, terms: [filter], summary: true });
  const allowed = new Set(posts.map(({ id }) => id));
  return fetchPosts(connection, {
    ...query,
    ids: ids?.filter((id) => allowed.has(id)) ?? [...allowed],
    terms: terms?.filter((other) => other !== filter),
  });
}

/** Fetches in chunks, because web servers reject the URL for a long list of ids. */
async function fetchManyIds(connection: SourceConnection, query: PostQuery, ids: number[]): Promise<PostList> {
  const summary = query.summary || query.limit !== undefined;
  const chunks = chunk(ids, MAX_PER_PAGE).map((some) =>
    fetchPosts(connection, { ...query, ids: some, offset: 0, limit: undefined, summary }),
  );
  return mergeAndSlice(connection, query, await Promise.all(chunks), summary);
}

async function mergeAndSlice(
  connection: SourceConnection,
  query: PostQuery,
  lists: PostList[],
  summaries: boolean,
): Promise<PostList> {
  const { offset = 0, limit = Infinity, order = [['date', 'desc']] } = query;
  // WordPress has sorted each list by the last key, in the database's collation. A single list keeps that order.
  const keys = lists.length === 1 ? order.slice(0, -1) : order;
  const merged = lists.flatMap((list) => list.posts).sort((one, other) => comparePosts(one, other, keys, query));
  const range = merged.slice(offset, offset + limit);
  return {
    posts: summaries && !query.summary ? await fetchByIds(connection, range) : range,
    total: lists.reduce((sum, list) => sum + list.total, 0),
  };
}

async function fetchByIds(connection: SourceConnection, wanted: { id: number; type: string }[], summary?: boolean) {
  const lists = [...new Set(wanted.map((post) => post.type))].map((type) => {
    const ids = wanted.filter((post) => post.type === type).map((post) => post.id);
    return fetchPosts(connection, { types: [type], ids, summary });
  });
  const found = keyById((await Promise.all(lists)).flatMap((list) => list.posts));
  return wanted.flatMap(({ id }) => found.get(id) ?? []);
}
