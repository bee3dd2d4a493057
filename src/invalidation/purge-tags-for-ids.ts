import { type Cache, PURGE_ALL_TAG } from '../cache/index.ts';
import type { PostQuery, PostRecord, RecordSource, Site, TermRecord } from '../records/index.ts';
import { cacheTags } from './cache-tags.ts';
import { tagsOfListsContaining } from './tags-for-posts.ts';

/** Uncached access to WordPress, for looking up what has changed. */
interface Lookup {
  site: Site;
  source: RecordSource;
}

/** The ids of changed records, with no details of the change. */
export interface ChangedIds {
  posts?: number[];
  terms?: number[];
  users?: number[];
}

/** The tags that follow from the ids alone: those of the entries that show these records now. */
export function purgeTagsForIds({ posts = [], terms = [], users = [] }: ChangedIds): string[] {
  const recordTags = [...posts.map(cacheTags.post), ...terms.map(cacheTags.term)];
  const all = [
    ...recordTags,
    ...recordTags.map(cacheTags.childOf),
    ...posts.map(cacheTags.postLink),
    ...users.map(cacheTags.user),
  ];
  return all.length > 0 ? [...all, cacheTags.anyChange, cacheTags.siteStructure] : [];
}

/** The cached records of these posts. They show the state before the change, unless a purge has dropped them. */
export function cachedPostVersions(cache: Cache, ids: number[]): Map<number, PostRecord[]> {
  const versionsOf = (id: number) =>
    [...cache.memory.tagged(cacheTags.post(id))]
      .flatMap(([key, { value }]) => (key.startsWith('wp:') ? postsIn(value) : []))
      .filter((post) => post.id === id);
  return new Map(ids.map((id) => [id, versionsOf(id)]));
}

/** A cached value is a post, a list of posts, a main query, or something else. */
function postsIn(value: unknown): PostRecord[] {
  if (typeof value !== 'object' || value === null) return [];
  if ('query' in value) return postsIn(value.query);
  if ('posts' in value) return value.posts as PostRecord[];
  return 'modifiedGmt' in value ? [value as PostRecord] : [];
}

/** The tags of entries that the change affects though they do not show the records. Fetches the records' new state. */
export async function purgeTagsForRelated(
  lookup: Lookup,
  { terms = [], users = [] }: ChangedIds,
  cachedVersions: Map<number, PostRecord[]>,
): Promise<string[]> {
  const { site } = lookup;
  const typeOf = (id: number) => cachedVersions.get(id)?.[0]?.type;
  const ids = [...cachedVersions.keys()];
  const types = ids.every(typeOf) ? [...new Set(ids.flatMap((id) => typeOf(id) ?? []))] : Object.keys(site.types);
  const [{ posts }, ...found] = await Promise.all([
    lookup.source.posts({ types, ids, summary: true }),
    ...Object.keys(site.taxonomies).map((taxonomy) => lookup.source.terms({ taxonomy, ids: terms })),
  ]);
  const affected = await Promise.all([
    ...[...cachedVersions].map(([id, before]) => tagsForChangedPost(lookup, id, before, findById(posts, id))),
    ...users.map((id) => tagsForChangedUser(lookup, id)),
    ...terms.map((id) => tagsForChangedTerm(lookup, findById(found.flat(), id))),
  ]);
  return affected.flat();
}

async function tagsForChangedPost(
  lookup: Lookup,
  id: number,
  before: PostRecord[],
  after: PostRecord | undefined,
): Promise<string[]> {
  const { site } = lookup;
  if (!after && [site.frontPage, site.options.page_for_posts].includes(id)) return [PURGE_ALL_TAG];
  const known = after ?? before[0];
  const types = known ? [known.type] : Object.keys(site.types);
  // A cached copy with the current modified date may have been read after the change, so it may not show the old state.
  const knowsOldVersion = before.some((old) => !after || old.modifiedGmt < after.modifiedGmt);
  const affected = [...types.map(cacheTags.postText), cacheTags.comments('all')];
  if (knowsOldVersion && after && before.every((old) => listingKey(old) === listingKey(after))) return affected;

  const taxonomies = types.flatMap((type) => site.types[type]?.taxonomies ?? []);
  affected.push(...taxonomies.map(cacheTags.termCounts), ...(knowsOldVersion ? [] : types.map(cacheTags.countedList)));
  if (!after || !knowsOldVersion || before.some((old) => old.link !== after.link))
    affected.push(...types.map(cacheTags.deeplyNested));
  const versions = [
    ...new Map([...before, ...(after ? [after] : [])].map((post) => [listingKey(post), post])).values(),
  ];
  const lists = await Promise.all([
    ...versions.map((post) => listTagsFor(lookup, post)),
    after ? adjacencyTagsFor(lookup, after) : [],
  ]);
  return [...affected, ...lists.flat()];
}

/** The fields that decide which lists contain a post, and at which position. */
function listingKey({ link, slug, date, author, parent, sticky, format, terms }: PostRecord): string {
  return JSON.stringify([link, slug, date, author, parent, sticky, format, terms]);
}

async function listTagsFor(lookup: Lookup, post: PostRecord): Promise<string[]> {
  const terms = await Promise.all(
    Object.entries(post.terms).map(([taxonomy, ids]) => withAncestors(lookup, taxonomy, ids)),
  );
  return tagsOfListsContaining({ ...post, terms: terms.flat() });
}

/** A post can enter a date-ordered slice only by becoming adjacent to a post in that slice. */
async function adjacencyTagsFor(lookup: Lookup, post: PostRecord): Promise<string[]> {
  const query: PostQuery = { types: [post.type], limit: 1, summary: true };
  const neighbours = await Promise.all([
    lookup.source.posts({ ...query, before: post.date }),
    lookup.source.posts({ ...query, after: post.date, order: [['date', 'asc']] }),
  ]);
  return [post, ...neighbours.flatMap((list) => list.posts)].map(({ type, date }) => cacheTags.adjacentTo(type, date));
}

async function tagsForChangedTerm(lookup: Lookup, term: TermRecord | undefined): Promise<string[]> {
  const { site } = lookup;
  // Deleting a term reassigns its children and posts, and the term may have been a menu. REST reports neither.
  if (!term) return [PURGE_ALL_TAG];
  const { taxonomy } = term;
  const lineage = await withAncestors(lookup, taxonomy, [term.id]);
  const lists = (site.taxonomies[taxonomy]?.types ?? []).flatMap((type) =>
    lineage.map((id) => cacheTags.list(type, cacheTags.term(id))),
  );
  const changesPostUrls = taxonomy === 'category' && site.permalinks.structure.includes('%category%');
  return [
    cacheTags.terms(taxonomy),
    cacheTags.deeplyNested(taxonomy),
    cacheTags.slug(term.slug),
    ...lists,
    ...(changesPostUrls ? [cacheTags.type('post')] : []),
  ];
}

async function tagsForChangedUser({ source }: Lookup, id: number): Promise<string[]> {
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

function findById<T extends { id: number }>(records: T[], id: number): T | undefined {
  return records.find((record) => record.id === id);
}
