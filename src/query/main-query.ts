import type { PostRecord, TermRecord, UserRecord } from '../wordpress/index.ts';

/** The conditional tags, without their `is_`. */
export type Flag =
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

export type Queried =
  | { kind: 'post'; record: PostRecord }
  | { kind: 'term'; record: TermRecord }
  | { kind: 'user'; record: UserRecord }
  | { kind: 'type'; name: string };

/** What `$wp_query` would hold for an address. */
export interface MainQuery {
  flags: Flag[];
  vars: QueryVars;
  queried: Queried | undefined;
  posts: PostRecord[];
  /** How many posts match, on all pages. */
  found: number;
  pages: number;
}

/** A query that found something. */
export interface Match {
  query: MainQuery;
  /** Its one proper path, if that is known. At any other, WordPress may well redirect. */
  canonical: string | undefined;
}

export type Resolution =
  /** `proper` is set for the one address that the site's own links use. Others can be made up without end. */
  { kind: 'query'; query: MainQuery; proper?: boolean } | { kind: 'redirect'; status: number; location: string };

export function notFound(vars: QueryVars = {}): MainQuery {
  return { flags: ['404'], vars, queried: undefined, posts: [], found: 0, pages: 0 };
}

export function flagsOf(conditions: Partial<Record<Flag, unknown>>): Flag[] {
  return (Object.keys(conditions) as Flag[]).filter((flag) => conditions[flag]);
}

const LARGEST_NUMBER = 2 ** 31 - 1;

/** A variable as WordPress reads a number: its leading digits, without a sign. */
export function numberOf(value: string | undefined): number {
  return Math.min(Math.abs(Number.parseInt(value ?? '', 10)) || 0, LARGEST_NUMBER);
}
