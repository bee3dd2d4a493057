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
  // Only the plugin knows these.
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

/** A question about published posts. Dates are local, and exclusive. */
export interface PostQuery {
  types: string[];
  ids?: number[];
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
  /** Newest first unless given. */
  order?: Sort[];
  offset?: number;
  /** All unless given. */
  limit?: number;
  /** Leaves out content, excerpt and custom fields, which are most of what a post costs WordPress. */
  summary?: boolean;
  /** Whether the caller uses `total`, which posts outside the window can change. */
  counted?: boolean;
}

/** A local date moved by some seconds. */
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
