export type SortKey =
  | 'date'
  | 'modified'
  | 'id'
  | 'title'
  | 'slug'
  | 'author'
  | 'parent'
  | 'menu_order'
  | 'relevance'
  | 'include'
  | 'include_slugs'
  // Only the plugin supports these.
  | 'meta_value'
  | 'meta_value_num'
  | 'comment_count'
  | 'rand';

export type Sort = [key: SortKey, direction: 'asc' | 'desc'];

export interface TermFilter {
  taxonomy: string;
  ids: number[];
  operator: 'IN' | 'AND' | 'NOT IN';
  children: boolean;
}

/** A query for published posts. Date bounds are exclusive, in the site's time zone. */
export interface PostQuery {
  types: string[];
  ids?: number[];
  /** Finds `ids` as `get_post()` would, in any language. */
  isById?: boolean;
  excludeIds?: number[];
  slugs?: string[];
  parents?: number[];
  excludeParents?: number[];
  authors?: number[];
  excludeAuthors?: number[];
  terms?: TermFilter[];
  termRelation?: 'AND' | 'OR';
  format?: string;
  search?: string;
  after?: string;
  before?: string;
  modifiedAfter?: string;
  modifiedBefore?: string;
  sticky?: boolean;
  mimeType?: string;
  /** WP_Query's own meta arguments, for the plugin. */
  meta?: Record<string, unknown>;
  /** Default: newest first. */
  order?: Sort[];
  offset?: number;
  /** Default: all. */
  limit?: number;
  /** Omits content, excerpt and custom fields, which take most of WordPress's time for a post. */
  summary?: boolean;
  /** Whether the caller uses `total`, which posts outside the offset and limit can change. */
  needsTotal?: boolean;
}

/** Adds seconds to a local date. */
export function shiftDate(date: string, seconds: number): string {
  return formatSqlDate(Date.parse(`${date.replace(' ', 'T')}Z`) + seconds * 1000);
}

function formatSqlDate(utcMilliseconds: number): string {
  return new Date(utcMilliseconds).toISOString().slice(0, 19).replace('T', ' ');
}

/** The bounds of a year, a month or a day. */
export function dateRange(year: number, month?: number, day?: number): { after: string; before: string } {
  const start = Date.UTC(year, (month || 1) - 1, day || 1);
  const end = day ? start + 86_400_000 : Date.UTC(year, month || 12, 1);
  return { after: formatSqlDate(start - 1000), before: formatSqlDate(end) };
}
