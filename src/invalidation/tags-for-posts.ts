import {
  type PostList,
  type PostQuery,
  type PostRecord,
  pathBelowHome,
  type Site,
  shiftDate,
} from '../records/index.ts';
import { pathSegments } from '../support/index.ts';
import { cacheTags } from './cache-tags.ts';

/** Blocks that show other posts, terms or comments, without saying which. */
const DYNAMIC_BLOCK =
  /class="[^"]*\bwp-block-(?:latest-|query|archives|calendar|categories|tag-cloud|page-list|navigation|post-|comments|term|avatar)/;
const EMBEDDED_FILE = /\bwp-image-(\d+)/g;

/** The tags of whatever holds this post. */
export function tagsForPost(post: PostRecord, site: Site): string[] {
  const found = [
    cacheTags.post(post.id),
    cacheTags.type(post.type),
    ...Object.values(post.terms).flat().map(cacheTags.term),
  ];
  if (post.author) found.push(cacheTags.user(post.author));
  if (post.thumbnail) found.push(cacheTags.post(post.thumbnail));
  if (post.parent) found.push(cacheTags.childOf(cacheTags.post(post.parent)));
  if (post.parent && pathSegments(pathBelowHome(site, post.link)).length > 2)
    found.push(cacheTags.deeplyNested(post.type));
  if (DYNAMIC_BLOCK.test(post.content)) found.push(cacheTags.anyChange);
  // A gallery shortcode shows the files attached to the post.
  if (/class=['"]gallery /.test(post.content))
    found.push(cacheTags.list('attachment'), cacheTags.postText('attachment'));
  return [...found, ...tagsForImages(post.content)];
}

export function tagsForImages(html: string): string[] {
  return [...html.matchAll(EMBEDDED_FILE)].map(([, id]) => cacheTags.post(Number(id)));
}

/** The tags of the lists that a post is in. Its `terms` include their ancestors. */
export function tagsOfListsContaining(
  post: Pick<PostRecord, 'type' | 'slug' | 'author' | 'parent' | 'date' | 'sticky'> & { terms: number[] },
): string[] {
  const scopes = [
    ...['all', cacheTags.user(post.author), cacheTags.post(post.parent), ...post.terms.map(cacheTags.term)],
    ...[`date:${post.date.slice(0, 4)}`, `date:${post.date.slice(0, 7)}`, ...(post.sticky ? ['sticky'] : [])],
  ];
  return [cacheTags.slug(post.slug), ...scopes.map((scope) => cacheTags.list(post.type, scope))];
}

/** The tags of an answer: its posts', and those by which a post that it does not hold could change it. */
export function tagsForPostList(query: PostQuery, list: PostList, site: Site): string[] {
  const held = list.posts.flatMap((post) => tagsForPost(post, site));
  const named = (query.terms ?? []).flatMap((filter) => filter.ids.map(cacheTags.term));
  if (query.ids) return [...held, ...named, ...query.ids.map(cacheTags.post)];

  const order = query.order ?? [['date', 'desc']];
  const byDate = order.length === 1 && order[0]?.[0] === 'date';
  const isPartial = list.total > list.posts.length || Boolean(query.offset);
  const countsOthers = isPartial && Boolean(query.counted || query.offset);
  const scopes = scopesOf(query);

  const entrances = query.types.flatMap((type) => {
    if (query.slugs) return query.slugs.map(cacheTags.slug);
    if (scopes) return scopes.map((scope) => cacheTags.list(type, scope));
    const isRun = byDate && isPartial && !countsOthers && query.types.length === 1 && !filtersBeyondDate(query);
    return isRun ? list.posts.map((post) => cacheTags.adjacentTo(type, post.date)) : [cacheTags.list(type)];
  });
  const readsText =
    query.search !== undefined || query.meta || query.modifiedAfter || query.modifiedBefore || (isPartial && !byDate);
  const subtrees = (query.terms ?? []).filter((filter) => filter.children && (isPartial || filter.operator !== 'IN'));
  return [
    ...held,
    ...named,
    ...entrances,
    ...(countsOthers ? query.types.map(cacheTags.countedList) : []),
    ...(query.authors ? [cacheTags.authorList] : []),
    ...(readsText ? query.types.map(cacheTags.postText) : []),
    ...subtrees.map((filter) => cacheTags.terms(filter.taxonomy)),
  ];
}

/** A condition that every match must meet, if there is a narrow one. */
function scopesOf(query: PostQuery): string[] | undefined {
  const required = query.termRelation === 'OR' ? undefined : query.terms?.find(({ operator }) => operator !== 'NOT IN');
  if (required) return required.ids.map(cacheTags.term);
  if (query.parents) return query.parents.map(cacheTags.post);
  if (query.authors) return query.authors.map(cacheTags.user);
  if (query.sticky) return ['sticky'];
  if (!query.after || !query.before) return undefined;
  const [first, last] = [shiftDate(query.after, 1), shiftDate(query.before, -1)];
  const length = [7, 4].find((end) => first.slice(0, end) === last.slice(0, end));
  return length ? [`date:${first.slice(0, length)}`] : undefined;
}

function filtersBeyondDate(query: PostQuery): boolean {
  const { terms, excludeIds, excludeParents, excludeAuthors, format, search, sticky, mimeType } = query;
  const filters = [terms?.length, excludeIds?.length, excludeParents, excludeAuthors, format, search, mimeType];
  return sticky !== undefined || filters.some(Boolean);
}
