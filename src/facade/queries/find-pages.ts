import type { PostRecord } from '../../records/index.ts';
import {
  isTruthy,
  type ListArgument,
  parsePostArgs,
  toIds,
  toList,
  unsupportedArgumentError,
} from '../../wordpress/index.ts';
import { descendantsOf } from '../markup/walker.ts';
import type { PageContext } from '../page-context.ts';

/** The arguments of `get_pages()`. */
export interface PageArgs {
  child_of?: number;
  /** The default, -1, matches any parent. */
  parent?: number;
  /** Such as `menu_order, post_title`. */
  sort_column?: string;
  sort_order?: 'ASC' | 'DESC' | 'asc' | 'desc';
  /** Whether each page is followed by its descendants. Defaults to true. */
  hierarchical?: boolean | number;
  include?: ListArgument<number>;
  exclude?: ListArgument<number>;
  exclude_tree?: ListArgument<number>;
  authors?: ListArgument<number>;
  number?: number;
  offset?: number;
  post_type?: string;
  post_status?: 'publish';
}

export const PAGE_ARGUMENTS = [
  'child_of',
  'parent',
  'sort_column',
  'sort_order',
  'hierarchical',
  'include',
  'exclude',
  'exclude_tree',
  'authors',
  'number',
  'offset',
  'post_type',
  'post_status',
];

export async function findPages({ wordpress }: PageContext, args: PageArgs, summary?: true): Promise<PostRecord[]> {
  const login = toList(args.authors).find((author) => !Number(author));
  if (login) throw unsupportedArgumentError('get_pages', `the login "${login}"`, 'Give "authors" as ids.');
  const hasInclude = toIds(args.include).length > 0;
  const parent = hasInclude ? -1 : Number(args.parent ?? -1);
  const childOf = hasInclude ? 0 : Number(args.child_of ?? 0);
  const query = await parsePostArgs(wordpress, {
    post_type: args.post_type ?? 'page',
    post_status: args.post_status,
    post__in: args.include,
    post__not_in: args.exclude,
    post_parent: parent < 0 ? undefined : parent,
    author__in: args.authors,
    orderby: toList(args.sort_column || 'post_title').join(' '),
    order: args.sort_order ?? 'ASC',
    numberposts: Number(args.number) || -1,
    offset: args.offset,
  });
  const { posts } = await wordpress.posts.list({ ...query, summary });

  const isTree = childOf || (!hasInclude && parent <= 0 && isTruthy(args.hierarchical ?? true));
  const excluded = new Set(
    toIds(args.exclude_tree).flatMap((id) => [id, ...descendantsOf(id, posts).map((page) => page.id)]),
  );
  return (isTree ? descendantsOf(childOf, posts) : posts).filter((page) => !excluded.has(page.id));
}
