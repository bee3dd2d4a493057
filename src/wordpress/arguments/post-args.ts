import type { ListArgument } from './parse.ts';

export interface TaxClause {
  taxonomy: string;
  field?: 'term_id' | 'id' | 'slug' | 'name';
  terms: ListArgument;
  operator?: 'IN' | 'NOT IN' | 'AND';
  include_children?: boolean;
}

type Relation = { relation: 'AND' | 'OR' };
type DateParts = { year: number; month?: number; day?: number };

export interface DateClause extends Partial<DateParts> {
  /** `2024`, `2024-05`, `2024-05-17` or `2024-05-17 09:30:00`, in the site's time. */
  after?: string | DateParts;
  before?: string | DateParts;
  inclusive?: boolean;
  column?: 'post_date' | 'post_modified';
}

/**
 * The arguments of `WP_Query` and `get_posts()`. A custom taxonomy's name is one too: `{ genre: 'fiction' }`.
 *
 * @example
 * ```ts
 * import { Composer, type PostArgs } from 'wp-node';
 *
 * const latestNews: PostArgs = { category_name: 'news', numberposts: 3 };
 *
 * export default class News extends Composer {
 *   async with() {
 *     return { news: await this.wp.get_posts(latestNews) };
 *   }
 * }
 * ```
 */
export interface PostArgs {
  /** -1 for all. */
  numberposts?: number;
  posts_per_page?: number;
  nopaging?: boolean;
  offset?: number;
  paged?: number;
  post_type?: ListArgument<string>;
  post_status?: ListArgument<'publish' | 'inherit'>;
  post_mime_type?: string;
  p?: number;
  page_id?: number;
  name?: string;
  include?: ListArgument<number>;
  exclude?: ListArgument<number>;
  post__in?: ListArgument<number>;
  post__not_in?: ListArgument<number>;
  post_name__in?: ListArgument<string>;
  post_parent?: number;
  post_parent__in?: ListArgument<number>;
  post_parent__not_in?: ListArgument<number>;
  author?: ListArgument<number>;
  author_name?: string;
  author__in?: ListArgument<number>;
  author__not_in?: ListArgument<number>;
  category?: ListArgument<number>;
  cat?: ListArgument<number>;
  category_name?: string;
  category__in?: ListArgument<number>;
  category__not_in?: ListArgument<number>;
  category__and?: ListArgument<number>;
  tag?: string;
  tag_id?: number;
  tag__in?: ListArgument<number>;
  tag__not_in?: ListArgument<number>;
  tag__and?: ListArgument<number>;
  tag_slug__in?: ListArgument<string>;
  tag_slug__and?: ListArgument<string>;
  /** Clauses, with `{ relation: 'OR' }` among them if any one is enough. */
  tax_query?: (TaxClause | Relation)[] | (Relation & Record<number, TaxClause>);
  s?: string;
  /** The meta arguments need the plugin. */
  meta_key?: string;
  meta_value?: string | number | (string | number)[];
  meta_compare?: string;
  meta_type?: string;
  meta_query?: object;
  year?: number;
  monthnum?: number;
  day?: number;
  date_query?: DateClause | DateClause[];
  /** `'title'`, `'menu_order title'` or `{ menu_order: 'ASC', date: 'DESC' }`. */
  orderby?: string | Record<string, string>;
  order?: 'ASC' | 'DESC' | 'asc' | 'desc';
  fields?: 'all' | 'ids';
  [taxonomy: string]: unknown;
}
