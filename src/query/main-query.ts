import type { ContextLocator, PostRecord, TermRecord, UserRecord } from '../records/index.ts';

/** The conditional tags, without their `is_`. */
export type ConditionalFlag =
  | 'front_page'
  | 'home'
  | 'privacy_policy'
  | 'singular'
  | 'single'
  | 'page'
  | 'attachment'
  | 'archive'
  | 'post_type_archive'
  | 'category'
  | 'tag'
  | 'tax'
  | 'author'
  | 'date'
  | 'year'
  | 'month'
  | 'day'
  | 'search'
  | 'paged'
  | '404';

/** WordPress's public query variables, from the path and the query string. */
export type QueryVars = Record<string, string | undefined>;

export type QueriedObject =
  | { kind: 'post'; record: PostRecord }
  | { kind: 'term'; record: TermRecord }
  | { kind: 'user'; record: UserRecord }
  | { kind: 'type'; name: string };

/** What `$wp_query` would hold for a URL. */
export interface MainQuery {
  /** Missing if the page has the settings of the whole site. */
  context?: ContextLocator;
  flags: ConditionalFlag[];
  vars: QueryVars;
  queried: QueriedObject | undefined;
  posts: PostRecord[];
  /** How many posts match, on all pages. */
  found: number;
  pages: number;
}

export function notFoundQuery(vars: QueryVars = {}): MainQuery {
  return { flags: ['404'], vars, queried: undefined, posts: [], found: 0, pages: 0 };
}

/** The main query of a page that WordPress does not serve: for one post, one term, or nothing. */
export function queryForObject(queried?: QueriedObject): MainQuery {
  const post = queried?.kind === 'post' ? queried.record : undefined;
  const taxonomy = queried?.kind === 'term' ? queried.record.taxonomy : undefined;
  const flags = trueConditionalFlags({
    singular: post,
    page: post?.type === 'page',
    single: post && post.type !== 'page',
    archive: taxonomy,
    category: taxonomy === 'category',
    tag: taxonomy === 'post_tag',
    tax: taxonomy && !['category', 'post_tag'].includes(taxonomy),
  });
  return { flags, vars: {}, queried, posts: post ? [post] : [], found: post ? 1 : 0, pages: 0 };
}

export function trueConditionalFlags(conditions: Partial<Record<ConditionalFlag, unknown>>): ConditionalFlag[] {
  return (Object.keys(conditions) as ConditionalFlag[]).filter((flag) => conditions[flag]);
}

const MAX_INTEGER = 2 ** 31 - 1;

/** WordPress's `absint()`: the leading digits of a value, without a sign. */
export function absint(value: string | undefined): number {
  return Math.min(Math.abs(Number.parseInt(value ?? '', 10)) || 0, MAX_INTEGER);
}

/** The requested page of a list or part of a post, or 0. */
export function pageNumberOf({ page, paged }: QueryVars): number {
  return Math.max(absint(page), absint(paged));
}
