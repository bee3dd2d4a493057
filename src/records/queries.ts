import type { PostQuery, TermFilter } from './post-query.ts';
import type { CommentRecord, MenuItemRecord, MenuRecord, PostRecord, TermRecord, UserRecord } from './records.ts';

export interface OffsetAndLimit {
  offset?: number;
  /** Default: all. */
  limit?: number;
}

export interface TermQuery extends OffsetAndLimit {
  taxonomy: string;
  ids?: number[];
  /** Finds `ids` as `get_term()` would, in any language. */
  isById?: boolean;
  excludeIds?: number[];
  slugs?: string[];
  parent?: number;
  search?: string;
  hideEmpty?: boolean;
  orderby?: 'id' | 'include' | 'name' | 'slug' | 'include_slugs' | 'term_group' | 'description' | 'count';
  order?: 'asc' | 'desc';
}

export interface CommentQuery extends OffsetAndLimit {
  post?: number;
  parent?: number;
  order: 'asc' | 'desc';
}

/** Selects the previous or next post, and the terms that it must or must not have. */
export interface AdjacentPostQuery {
  side: 'before' | 'after';
  taxonomy: string;
  inSameTerm: boolean;
  excluded: number[];
}

/** Records sent with a response because a view is likely to need them next. */
export interface RelatedRecords {
  posts: PostRecord[];
  terms: TermRecord[];
  users: UserRecord[];
}

export interface PostList {
  posts: PostRecord[];
  total: number;
  related?: RelatedRecords;
}

/** Finds records. Nothing here is cached. */
export interface RecordSource {
  posts(query: PostQuery): Promise<PostList>;
  adjacent(post: PostRecord, adjacent: AdjacentPostQuery): Promise<PostRecord | undefined>;
  terms(query: TermQuery): Promise<TermRecord[]>;
  /** Pairs of a term's id and its count with `pad_counts`. Undefined if this WordPress cannot be asked. */
  paddedCounts?(taxonomy: string, ids: number[]): Promise<[number, number][] | undefined>;
  users(by: { ids: number[] } | { slug: string }): Promise<UserRecord[]>;
  comments(query: CommentQuery): Promise<CommentRecord[]>;
  commentCounts(posts: number[]): Promise<Map<number, number>>;
  menus(): Promise<MenuRecord[]>;
  menuItems(menu: MenuRecord): Promise<MenuItems>;
}

export interface MenuItems {
  items: MenuItemRecord[];
  /** The ids of the drafts and private posts that the omitted items link to. */
  hidden: number[];
  /** Whether a plugin has changed the items. They may then differ from page to page. */
  isFiltered?: boolean;
}

export function adjacentTermFilters(
  post: PostRecord,
  { taxonomy, inSameTerm, excluded }: AdjacentPostQuery,
): TermFilter[] {
  const shared = (post.terms[taxonomy] ?? []).filter((id) => !excluded.includes(id));
  const filters: TermFilter[] = [];
  if (inSameTerm) filters.push({ taxonomy, ids: shared, operator: 'IN', children: false });
  if (excluded.length > 0) filters.push({ taxonomy, ids: excluded, operator: 'NOT IN', children: false });
  return filters;
}
