import type { MainQuery } from '../query/index.ts';
import {
  type CommentQuery,
  type CommentRecord,
  dateRange,
  type MenuItemRecord,
  type MenuRecord,
  type PostRecord,
  type Site,
  searchableTypes,
  type TermRecord,
} from '../records/index.ts';
import { cacheTags } from './cache-tags.ts';
import { tagsForImages, tagsForPost, tagsForPostList } from './tags-for-posts.ts';

export function tagsForTerm({ id, parent, taxonomy, cacheTags: observed = [] }: TermRecord): string[] {
  const parentTags = parent ? [cacheTags.childOf(cacheTags.term(parent)), cacheTags.deeplyNested(taxonomy)] : [];
  return [cacheTags.term(id), ...parentTags, ...observed];
}

export function tagsForComments({ post }: Pick<CommentQuery, 'post'>, comments: CommentRecord[]): string[] {
  const posts = post ? [post] : comments.map((comment) => comment.post);
  const users = comments.map((comment) => comment.user).filter(Boolean);
  return [cacheTags.comments(post ?? 'all'), ...posts.map(cacheTags.post), ...users.map(cacheTags.user)];
}

export function tagsForAdjacentPost(post: PostRecord, found: PostRecord | undefined, site: Site): string[] {
  const baseTags = [cacheTags.postLink(post.id), cacheTags.adjacentTo(post.type, post.date)];
  return found ? [...baseTags, cacheTags.adjacentTo(found.type, found.date), ...tagsForPost(found, site)] : baseTags;
}

/** WordPress ran the query, so its conditions are inferred from the queried object. */
export function tagsForMainQuery(
  { flags, vars, queried, posts, found }: MainQuery,
  requestedTypes: string[],
  site: Site,
): string[] {
  const queriedTags =
    queried?.kind === 'post'
      ? tagsForPost(queried.record, site)
      : queried?.kind === 'term'
        ? tagsForTerm(queried.record)
        : [];
  // A page's classes say whether it has children.
  if (flags.includes('singular')) return [...queriedTags, cacheTags.list('page', cacheTags.post(posts[0]?.id ?? 0))];
  if (flags.includes('404') && posts.length === 0) return queriedTags;

  const term = queried?.kind === 'term' && queried.record.taxonomy !== 'post_format' ? queried.record : undefined;
  const spansTypes =
    requestedTypes.includes('any') ||
    (requestedTypes.length === 0 && flags.some((flag) => flag === 'search' || flag === 'tax'));
  const isOneTerm = !Object.values(vars).some((value) => /[,+ ]/.test(value ?? ''));
  const year = flags.includes('date') ? Number(vars.year ?? vars.m?.slice(0, 4)) : 0;
  const query = {
    types: spansTypes
      ? searchableTypes(site)
      : [...new Set([...(requestedTypes.length > 0 ? requestedTypes : ['post']), ...posts.map(({ type }) => type)])],
    terms:
      term && isOneTerm
        ? [{ taxonomy: term.taxonomy, ids: [term.id], operator: 'IN' as const, children: true }]
        : undefined,
    authors: queried?.kind === 'user' && isOneTerm ? [queried.record.id] : undefined,
    ...(year > 999 && year < 9999 ? dateRange(year) : {}),
    search: vars.s,
    order: /^(date)?$/.test(vars.orderby ?? '') ? undefined : [['title', 'asc'] as ['title', 'asc']],
    needsTotal: true,
  };
  const author = queried?.kind === 'user' ? [cacheTags.user(queried.record.id)] : [];
  // Sticky posts make the blog's first page longer than `found` says.
  return [
    ...queriedTags,
    ...author,
    ...tagsForPostList(query, { posts, total: found + Number(flags.includes('home')) * posts.length }, site),
  ];
}

export function tagsForRenderedHtml({
  html,
  posts,
  lists,
}: {
  html: string;
  posts: number[];
  lists: boolean;
}): string[] {
  return [...posts.map(cacheTags.post), ...tagsForImages(html), ...(lists ? [cacheTags.siteStructure] : [])];
}

/** @param hidden The ids of the drafts and private posts that the menu's omitted items link to. */
export function tagsForMenu(menu: MenuRecord, items: MenuItemRecord[], hidden: number[], site: Site): string[] {
  const itemTags = items.flatMap(({ id, type, object, objectId, url }) => {
    // An item shows a title and a URL, and the URL contains the slugs of any ancestors.
    const isNested =
      (site.types[object] ?? site.taxonomies[object])?.hierarchical && /[^/]\/[^/]+\/[^/]/.test(`.${url}`);
    const target =
      type === 'post_type' ? [cacheTags.postLink(objectId)] : type === 'taxonomy' ? [cacheTags.term(objectId)] : [];
    return [cacheTags.postLink(id), ...target, ...(isNested ? [cacheTags.deeplyNested(object)] : [])];
  });
  return [cacheTags.menus, cacheTags.term(menu.id), ...hidden.map(cacheTags.postLink), ...itemTags];
}
