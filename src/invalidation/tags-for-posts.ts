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
const EMBEDDED_IMAGE = /\bwp-image-(\d+)/g;

/** The tags of any entry that contains this post. */
export function tagsForPost(post: PostRecord, site: Site): string[] {
  const tags = [
    cacheTags.post(post.id),
    cacheTags.type(post.type),
    ...(post.cacheTags ?? []),
    ...Object.values(post.terms).flat().map(cacheTags.term),
  ];
  if (post.author) tags.push(cacheTags.user(post.author));
  if (post.thumbnail) tags.push(cacheTags.post(post.thumbnail));
  if (post.parent) tags.push(cacheTags.childOf(cacheTags.post(post.parent)));
  if (post.parent && pathSegments(pathBelowHome(site, post.link)).length > 2)
    tags.push(cacheTags.deeplyNested(post.type));
  if (DYNAMIC_BLOCK.test(post.content)) tags.push(cacheTags.anyChange);
  // A gallery shortcode shows the files attached to the post.
  if (/class=['"]gallery /.test(post.content))
    tags.push(cacheTags.list('attachment'), cacheTags.postText('attachment'));
  return [...tags, ...tagsForImages(post.content)];
}

export function tagsForImages(html: string): string[] {
  return [...html.matchAll(EMBEDDED_IMAGE)].map(([, id]) => cacheTags.post(Number(id)));
}

/** The tags of the lists that contain a post. `terms` must include the terms' ancestors. */
export function tagsOfListsContaining(
  post: Pick<PostRecord, 'type' | 'slug' | 'author' | 'parent' | 'date' | 'sticky'> & { terms: number[] },
): string[] {
  const scopes = [
    'all',
    cacheTags.user(post.author),
    cacheTags.post(post.parent),
    ...post.terms.map(cacheTags.term),
    `date:${post.date.slice(0, 4)}`,
    `date:${post.date.slice(0, 7)}`,
    ...(post.sticky ? ['sticky'] : []),
  ];
  return [cacheTags.slug(post.slug), ...scopes.map((scope) => cacheTags.list(post.type, scope))];
}

/** The tags of a query's result: those of its posts, and those that are purged when another post could change it. */
export function tagsForPostList(query: PostQuery, list: PostList, site: Site): string[] {
  const postTags = list.posts.flatMap((post) => tagsForPost(post, site));
  const termTags = (query.terms ?? []).flatMap((filter) => filter.ids.map(cacheTags.term));
  if (query.ids) return [...postTags, ...termTags, ...query.ids.map(cacheTags.post)];

  const order = query.order ?? [['date', 'desc']];
  const byDate = order.length === 1 && order[0]?.[0] === 'date';
  const isPartial = list.total > list.posts.length || Boolean(query.offset);
  const countsOthers = isPartial && Boolean(query.needsTotal || query.offset);
  const scopes = scopesOf(query);

  const membershipTags = query.types.flatMap((type) => {
    if (query.slugs) return query.slugs.map(cacheTags.slug);
    if (scopes) return scopes.map((scope) => cacheTags.list(type, scope));
    const isDateSlice = byDate && isPartial && !countsOthers && query.types.length === 1 && !filtersBeyondDate(query);
    return isDateSlice ? list.posts.map((post) => cacheTags.adjacentTo(type, post.date)) : [cacheTags.list(type)];
  });
  const readsText =
    query.search !== undefined || query.meta || query.modifiedAfter || query.modifiedBefore || (isPartial && !byDate);
  const subtrees = (query.terms ?? []).filter((filter) => filter.children && (isPartial || filter.operator !== 'IN'));
  return [
    ...postTags,
    ...termTags,
    ...membershipTags,
    ...(countsOthers ? query.types.map(cacheTags.countedList) : []),
    ...(query.authors ? [cacheTags.authorList] : []),
    ...(readsText ? query.types.map(cacheTags.postText) : []),
    ...subtrees.map((filter) => cacheTags.terms(filter.taxonomy)),
  ];
}

/** The list scopes of which every match must be in one, if the query has such a narrow condition. */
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
