import { type Cache, PURGE_ALL_TAG } from '../cache/index.ts';
import type { PostQuery, PostRecord, RecordSource, Site, TermRecord } from '../records/index.ts';
import { cacheTags } from './cache-tags.ts';
import { tagsOfListsContaining } from './tags-for-posts.ts';

/** Where to look up what has changed, without the cache. */
interface Lookup {
  site: Site;
  source: RecordSource;
}

/** The ids of things that have changed, in ways that are not told. */
export interface ChangedIds {
  posts?: number[];
  terms?: number[];
  users?: number[];
}

/** The tags that an id alone gives: those of whatever shows the thing now. */
export function purgeTagsForIds({ posts = [], terms = [], users = [] }: ChangedIds): string[] {
  const own = [...posts.map(cacheTags.post), ...terms.map(cacheTags.term)];
  const all = [...own, ...own.map(cacheTags.childOf), ...posts.map(cacheTags.postLink), ...users.map(cacheTags.user)];
  return all.length > 0 ? [...all, cacheTags.anyChange, cacheTags.siteStructure] : [];
}

/** The cached records of these posts: how they looked before, if a purge has not dropped them yet. */
export function cachedPostVersions(cache: Cache, ids: number[]): Map<number, PostRecord[]> {
  const recall = (id: number) =>
    [...cache.memory.tagged(cacheTags.post(id))]
      .flatMap(([key, { value }]) => (key.startsWith('wp:') ? postsIn(value) : []))
      .filter((post) => post.id === id);
  return new Map(ids.map((id) => [id, recall(id)]));
}

/** An answer is a post, a list of them, a main query, or something else. */
function postsIn(answer: unknown): PostRecord[] {
  if (typeof answer !== 'object' || answer === null) return [];
  if ('query' in answer) return postsIn(answer.query);
  if ('posts' in answer) return answer.posts as PostRecord[];
  return 'modifiedGmt' in answer ? [answer as PostRecord] : [];
}

/** The tags of what does not show the changed things, but is altered by them. WordPress is asked where they are now. */
export async function purgeTagsForRelated(
  lookup: Lookup,
  { terms = [], users = [] }: ChangedIds,
  recalled: Map<number, PostRecord[]>,
): Promise<string[]> {
  const { site } = lookup;
  const typeOf = (id: number) => recalled.get(id)?.[0]?.type;
  const ids = [...recalled.keys()];
  const types = ids.every(typeOf) ? [...new Set(ids.flatMap((id) => typeOf(id) ?? []))] : Object.keys(site.types);
  const [{ posts }, ...found] = await Promise.all([
    lookup.source.posts({ types, ids, summary: true }),
    ...Object.keys(site.taxonomies).map((taxonomy) => lookup.source.terms({ taxonomy, ids: terms })),
  ]);
  const affected = await Promise.all([
    ...[...recalled].map(([id, before]) => ofPost(lookup, id, before, withId(posts, id))),
    ...users.map((id) => ofUser(lookup, id)),
    ...terms.map((id) => ofTerm(lookup, withId(found.flat(), id))),
  ]);
  return affected.flat();
}

async function ofPost(
  lookup: Lookup,
  id: number,
  before: PostRecord[],
  after: PostRecord | undefined,
): Promise<string[]> {
  const { site } = lookup;
  if (!after && [site.frontPage, site.options.page_for_posts].includes(id)) return [PURGE_ALL_TAG];
  const known = after ?? before[0];
  const types = known ? [known.type] : Object.keys(site.types);
  // A copy as new as the post itself may have been read after the change, and then says nothing of what was before.
  const sawBefore = before.some((old) => !after || old.modifiedGmt < after.modifiedGmt);
  const affected = [...types.map(cacheTags.postText), cacheTags.comments('all')];
  if (sawBefore && after && before.every((old) => listingKey(old) === listingKey(after))) return affected;

  const taxonomies = types.flatMap((type) => site.types[type]?.taxonomies ?? []);
  affected.push(...taxonomies.map(cacheTags.termCounts), ...(sawBefore ? [] : types.map(cacheTags.countedList)));
  if (!after || !sawBefore || before.some((old) => old.link !== after.link))
    affected.push(...types.map(cacheTags.deeplyNested));
  const places = [...new Map([...before, ...(after ? [after] : [])].map((post) => [listingKey(post), post])).values()];
  const lists = await Promise.all([...places.map((post) => listsOf(lookup, post)), after ? runsOf(lookup, after) : []]);
  return [...affected, ...lists.flat()];
}

/** All that decides which lists a post is in, and where. */
function listingKey({ link, slug, date, author, parent, sticky, format, terms }: PostRecord): string {
  return JSON.stringify([link, slug, date, author, parent, sticky, format, terms]);
}

async function listsOf(lookup: Lookup, post: PostRecord): Promise<string[]> {
  const terms = await Promise.all(
    Object.entries(post.terms).map(([taxonomy, ids]) => withAncestors(lookup, taxonomy, ids)),
  );
  return tagsOfListsContaining({ ...post, terms: terms.flat() });
}

/** A post enters a run of posts by date only by coming next to one that is in it. */
async function runsOf(lookup: Lookup, post: PostRecord): Promise<string[]> {
  const query: PostQuery = { types: [post.type], limit: 1, summary: true };
  const neighbours = await Promise.all([
    lookup.source.posts({ ...query, before: post.date }),
    lookup.source.posts({ ...query, after: post.date, order: [['date', 'asc']] }),
  ]);
  return [post, ...neighbours.flatMap((list) => list.posts)].map(({ type, date }) => cacheTags.adjacentTo(type, date));
}

async function ofTerm(lookup: Lookup, term: TermRecord | undefined): Promise<string[]> {
  const { site } = lookup;
  // A deleted term hands its children and posts to others, and a menu is a term too. REST says nothing of either.
  if (!term) return [PURGE_ALL_TAG];
  const { taxonomy } = term;
  const line = await withAncestors(lookup, taxonomy, [term.id]);
  const lists = (site.taxonomies[taxonomy]?.types ?? []).flatMap((type) =>
    line.map((id) => cacheTags.list(type, cacheTags.term(id))),
  );
  const movesPosts = taxonomy === 'category' && site.permalinks.structure.includes('%category%');
  return [
    cacheTags.terms(taxonomy),
    cacheTags.deeplyNested(taxonomy),
    cacheTags.slug(term.slug),
    ...lists,
    ...(movesPosts ? [cacheTags.type('post')] : []),
  ];
}

async function ofUser({ source }: Lookup, id: number): Promise<string[]> {
  const { total } = await source.posts({ types: ['post'], authors: [id], limit: 1, summary: true });
  return total > 0 ? [] : [cacheTags.authorList];
}

async function withAncestors(lookup: Lookup, taxonomy: string, ids: number[]): Promise<number[]> {
  const all = new Set(ids);
  let level = lookup.site.taxonomies[taxonomy]?.hierarchical ? ids : [];
  while (level.length > 0) {
    const terms = await lookup.source.terms({ taxonomy, ids: level });
    level = terms.map((term) => term.parent).filter((parent) => parent && !all.has(parent));
    for (const id of level) all.add(id);
  }
  return [...all];
}

function withId<T extends { id: number }>(records: T[], id: number): T | undefined {
  return records.find((record) => record.id === id);
}
