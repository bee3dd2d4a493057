import type { MainQuery } from '../query/index.ts';
import {
  type CommentQuery,
  type CommentRecord,
  type MenuItemRecord,
  type MenuRecord,
  type PostRecord,
  period,
  type Site,
  searchableTypes,
  type TermRecord,
} from '../records/index.ts';
import { tags } from './cache-tags.ts';
import { tagsOfImages, tagsOfList, tagsOfPost } from './post-read-tags.ts';

export function tagsOfTerm({ id, parent, taxonomy }: TermRecord): string[] {
  return parent ? [tags.term(id), tags.under(tags.term(parent)), tags.deep(taxonomy)] : [tags.term(id)];
}

export function tagsOfComments({ post }: Pick<CommentQuery, 'post'>, comments: CommentRecord[]): string[] {
  const posts = post ? [post] : comments.map((comment) => comment.post);
  const users = comments.map((comment) => comment.user).filter(Boolean);
  return [tags.comments(post ?? 'all'), ...posts.map(tags.post), ...users.map(tags.user)];
}

export function adjacentTags(post: PostRecord, found: PostRecord | undefined, site: Site): string[] {
  const own = [tags.label(post.id), tags.beside(post.type, post.date)];
  return found ? [...own, tags.beside(found.type, found.date), ...tagsOfPost(found, site)] : own;
}

/** WordPress ran the query, so its conditions are known only as far as the queried object shows them. */
export function tagsOfQuery({ flags, vars, queried, posts, found }: MainQuery, named: string[], site: Site): string[] {
  const own =
    queried?.kind === 'post'
      ? tagsOfPost(queried.record, site)
      : queried?.kind === 'term'
        ? tagsOfTerm(queried.record)
        : [];
  // A page's classes say whether it has children.
  if (flags.includes('singular')) return [...own, tags.list('page', tags.post(posts[0]?.id ?? 0))];
  if (flags.includes('404') && posts.length === 0) return own;

  const term = queried?.kind === 'term' && queried.record.taxonomy !== 'post_format' ? queried.record : undefined;
  const spansTypes =
    named.includes('any') || (named.length === 0 && flags.some((flag) => flag === 'search' || flag === 'tax'));
  const isOneTerm = !Object.values(vars).some((value) => /[,+ ]/.test(value ?? ''));
  const year = flags.includes('date') ? Number(vars.year ?? vars.m?.slice(0, 4)) : 0;
  const query = {
    types: spansTypes
      ? searchableTypes(site)
      : [...new Set([...(named.length > 0 ? named : ['post']), ...posts.map(({ type }) => type)])],
    terms:
      term && isOneTerm
        ? [{ taxonomy: term.taxonomy, ids: [term.id], operator: 'IN' as const, children: true }]
        : undefined,
    authors: queried?.kind === 'user' && isOneTerm ? [queried.record.id] : undefined,
    ...(year > 999 && year < 9999 ? period(year) : {}),
    search: vars.s,
    order: /^(date)?$/.test(vars.orderby ?? '') ? undefined : [['title', 'asc'] as ['title', 'asc']],
    counted: true,
  };
  const author = queried?.kind === 'user' ? [tags.user(queried.record.id)] : [];
  // Sticky posts make a first page longer than it counts.
  return [
    ...own,
    ...author,
    ...tagsOfList(query, { posts, total: found + Number(flags.includes('home')) * posts.length }, site),
  ];
}

export function tagsOfMarkup({ html, posts, lists }: { html: string; posts: number[]; lists: boolean }): string[] {
  return [...posts.map(tags.post), ...tagsOfImages(html), ...(lists ? [tags.outline] : [])];
}

/** @param hidden The ids of the drafts and private posts that other items of the menu lead to. */
export function tagsOfMenu(menu: MenuRecord, items: MenuItemRecord[], hidden: number[], site: Site): string[] {
  const ofItems = items.flatMap(({ id, type, object, objectId, url }) => {
    // An item shows a title and a URL, and the URL has the slugs of any ancestors in it.
    const isNested =
      (site.types[object] ?? site.taxonomies[object])?.hierarchical && /[^/]\/[^/]+\/[^/]/.test(`.${url}`);
    const target = type === 'post_type' ? [tags.label(objectId)] : type === 'taxonomy' ? [tags.term(objectId)] : [];
    return [tags.label(id), ...target, ...(isNested ? [tags.deep(object)] : [])];
  });
  return [tags.menus, tags.term(menu.id), ...hidden.map(tags.label), ...ofItems];
}
